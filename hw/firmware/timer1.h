// Timer 1 running free, for servos (compare A) and steppers (compare B). While any of them has
// taken it, pins 9 and 10 have no PWM.
#pragma once
#include <avr/io.h>
#include <stdbool.h>
#include <stdint.h>

#define TIMER1_COUNTS_PER_US 2

void timer1_take(void);
void timer1_release(void);
bool timer1_taken(void);

// The time from which a compare interrupt counts on: when it was due, so that delays do not add
// up, unless an LED frame has held it up. Only with interrupts off.
static inline uint16_t timer1_base(uint16_t due) {
  uint16_t now = TCNT1;
  return (uint16_t)(now - due) > 40 * TIMER1_COUNTS_PER_US ? now : due;
}
