// Step and direction pulses for up to four drivers such as the A4988, timed by timer 1.
#pragma once
#include <stdint.h>

// SYSEX_STEPPER: an action, the STEP pin, and then
//   0 attach   the DIR pin
//   1 move     the target (five groups, two's complement); half microseconds a step (four groups)
//   2 stop
//   3 report   the reply is the STEP pin and the position (five groups)
//   4 detach
void stepper_run(const uint8_t *request, uint8_t length);
void stepper_stop_all(void);
void stepper_detach_all(void);
