// The board's clock, from timer 0: a count every 4 us, and a tick every 256 counts (1.024 ms).
#pragma once
#include <stdbool.h>
#include <stdint.h>

#define TICKS_IN_MS(ms) ((uint16_t)((ms) * 1000UL / 1024))
#define COUNTS_PER_TICK 256

void ticks_init(void);
// For timer 0's overflow interrupt. True once in `period` ticks, which must divide 256.
bool ticks_advance(uint8_t period);
uint16_t ticks_now(void);
// Wraps after 4.7 hours.
uint32_t counts_now(void);
// The low half of `counts_now`, quickly. Only with interrupts off.
uint16_t counts_now_short(void);
// Makes up for ticks missed with interrupts off, given the time to within half a tick.
void ticks_catch_up(uint32_t counts);
