// A PWM signal on an Uno's pin 8, which is timer 1's input capture.
#pragma once
#include <simavr/sim_avr.h>

// Connects a signal whose widths are given in the chip's cycles.
void signal_connect(avr_t *avr, unsigned period_cycles, unsigned high_cycles);
// Call it after each instruction. An edge is late by the rest of the instruction that it falls in.
void signal_update(avr_t *avr);
