#include "ticks.h"

#include <avr/interrupt.h>
#include <util/atomic.h>

static volatile uint16_t ticks;

ISR(TIMER0_OVF_vect) { ticks++; }

void ticks_init(void) { TIMSK0 = _BV(TOIE0); }

uint16_t ticks_now(void) {
  uint16_t now;
  ATOMIC_BLOCK(ATOMIC_RESTORESTATE) { now = ticks; }
  return now;
}
