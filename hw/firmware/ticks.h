// A coarse clock: one tick for each overflow of timer 0, 1.024 ms.
#pragma once
#include <stdint.h>

#define TICKS_IN_MS(ms) ((uint16_t)((ms) * 1000UL / 1024))

void ticks_init(void);
uint16_t ticks_now(void);
