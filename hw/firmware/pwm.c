#include "pwm.h"

#include <avr/io.h>

#include "encoding.h"
#include "gpio.h"
#include "timer1.h"

#define CLOCK_SELECT 0x07
#define CONNECTIONS 0xF0

static uint16_t top1;
static uint8_t top2;

static bool on_timer1(uint8_t pin) { return pin == 9 || pin == 10; }
static bool on_timer2(uint8_t pin) { return pin == 3 || pin == 11; }

// Phase correct, so that a level of n is high for exactly n of `top` parts.
static void set_timer(uint8_t pin, uint8_t clock, uint16_t top) {
  if (on_timer1(pin) && !timer1_taken()) {
    TCCR1B = 0;
    TCCR1A = (TCCR1A & CONNECTIONS) | _BV(WGM11);
    TCCR1B = _BV(WGM13);
    ICR1 = top1 = top;
    TCNT1 = 0;
    TCCR1B = _BV(WGM13) | clock;
  } else if (on_timer2(pin) && top <= 255) {
    TCCR2B = 0;
    TCCR2A &= CONNECTIONS;
    top2 = top;
    if (top < 255) OCR2A = top;
    TCNT2 = 0;
    TCCR2A |= _BV(WGM20);
    TCCR2B = (top < 255 ? _BV(WGM22) : 0) | clock;
  }
}

void pwm_reset_timer(uint8_t pin) {
  set_timer(pin, on_timer1(pin) ? _BV(CS11) | _BV(CS10) : _BV(CS22), 255);  // Clock / 64
}

void pwm_init(void) {
  TCCR0A = _BV(WGM01) | _BV(WGM00);  // Fast
  TCCR0B = _BV(CS01) | _BV(CS00);    // Clock / 64
  pwm_reset_timer(9);
  pwm_reset_timer(3);
}

void pwm_run(const uint8_t *request, uint8_t length) {
  if (length < 5) return;
  uint8_t pin = request[0], clock = request[1] & CLOCK_SELECT;
  uint16_t top = sysex_get(request + 2, 3);
  // Setting a timer as it is would still cut a period short on its other pin.
  bool same = top == pwm_top(pin) && clock == ((on_timer1(pin) ? TCCR1B : TCCR2B) & CLOCK_SELECT);
  if (top >= 3 && !same) set_timer(pin, clock, top);
}

bool pwm_capable(uint8_t pin) { return pin == 5 || pin == 6 || on_timer1(pin) || on_timer2(pin); }

uint16_t pwm_top(uint8_t pin) { return on_timer1(pin) ? top1 : on_timer2(pin) ? top2 : 255; }

static void connect(volatile uint8_t *control, uint8_t bit, bool on) {
  *control = on ? *control | _BV(bit) : *control & ~_BV(bit);
}

void pwm_write(uint8_t pin, uint16_t level) {
  bool full = level >= pwm_top(pin), pulsing = level != 0 && !full;
  gpio_write(pin, full);
  // These timers' compare registers have other work.
  if ((on_timer1(pin) && timer1_taken()) || (pin == 11 && bit_is_set(TCCR2B, WGM22))) return;
  switch (pin) {
    case 3: OCR2B = level; connect(&TCCR2A, COM2B1, pulsing); break;
    // Fast PWM is high for one count more than its compare value.
    case 5: OCR0B = level - 1; connect(&TCCR0A, COM0B1, pulsing); break;
    case 6: OCR0A = level - 1; connect(&TCCR0A, COM0A1, pulsing); break;
    case 9: OCR1A = level; connect(&TCCR1A, COM1A1, pulsing); break;
    case 10: OCR1B = level; connect(&TCCR1A, COM1B1, pulsing); break;
    case 11: OCR2A = level; connect(&TCCR2A, COM2A1, pulsing); break;
  }
}
