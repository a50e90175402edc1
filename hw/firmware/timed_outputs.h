// Outputs that the board itself turns off again, so that a busy host cannot leave a coil on.
#pragma once
#include <stdbool.h>
#include <stdint.h>

// SYSEX_TIMED_ON: a pin and a time in counts of 4 us (five groups). The pin leaves its safe level
// for that long. If it is on and timed already, the earlier end stands.
void timed_outputs_run(const uint8_t *request, uint8_t length);
// Whether any has yet to end.
bool timed_outputs_waiting(void);
// Returns whether one ends too soon to sleep through a tick.
bool timed_outputs_poll(void);
