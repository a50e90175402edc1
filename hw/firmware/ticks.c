#include "ticks.h"

#include <avr/interrupt.h>
#include <util/atomic.h>

// Apart, so that most ticks touch one byte.
static volatile uint8_t low;
static volatile uint16_t high;

__attribute__((always_inline)) inline bool ticks_advance(uint8_t period) {
  uint8_t tick = ++low;
  if (tick % period) return false;
  if (!tick) high++;
  return true;
}

void ticks_init(void) { TIMSK0 = _BV(TOIE0); }

uint16_t ticks_now(void) {
  uint16_t now;
  ATOMIC_BLOCK(ATOMIC_RESTORESTATE) { now = high << 8 | low; }
  return now;
}

__attribute__((always_inline)) inline uint16_t counts_now_short(void) {
  uint8_t count = TCNT0, tick = low;
  if (bit_is_set(TIFR0, TOV0) && count < 255) tick++;  // Its interrupt has yet to run.
  return tick << 8 | count;
}

uint32_t counts_now(void) {
  uint16_t top, bottom;
  ATOMIC_BLOCK(ATOMIC_RESTORESTATE) {
    bottom = counts_now_short();
    top = high + (bottom >> 8 < low);
  }
  return (uint32_t)top << 16 | bottom;
}

void ticks_catch_up(uint32_t counts) {
  uint8_t count;
  while ((count = TCNT0) >= 254) continue;  // No overflow may fall between here and the end.
  TIFR0 = _BV(TOV0);
  uint32_t ticks = (counts + COUNTS_PER_TICK / 2 - count) / COUNTS_PER_TICK;
  low = ticks;
  high = ticks >> 8;
}
