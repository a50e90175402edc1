#include "timer1.h"

#include "pwm.h"

static uint8_t users;

void timer1_take(void) {
  if (users++) return;
  TCCR1A = 0;
  TCCR1B = _BV(CS11);  // Clock / 8
}

void timer1_release(void) {
  if (--users == 0) pwm_reset_timer(9);
}

bool timer1_taken(void) { return users; }
