// One chain of TLC5940s. Timer 2 gives GSCLK on pin 3 at 500 kHz, so the 4,096 steps of a cycle
// take eight ticks, and the outputs run at 122 Hz.
#pragma once
#include <stdbool.h>
#include <stdint.h>

#define TLC5940_CYCLE_TICKS 8

// SYSEX_TLC5940: an action, and then
//   0 attach           the pins SIN, SCLK, XLAT, BLANK and VPRG (0 for none)
//   1 shift levels     six bits a byte, the highest first
//   2 latch levels     between two cycles, which it starts if need be; it replies when done
//   3 shift dots       as for levels, with VPRG high
//   4 latch dots
//   5 blank            all outputs off, until levels are next latched
//   6 detach
void tlc5940_run(const uint8_t *request, uint8_t length);
void tlc5940_blank(void);
void tlc5940_detach(void);
// Whether it needs the tick's interrupt.
bool tlc5940_running(void);
// For the tick's interrupt.
void tlc5940_restart_cycle(void);
