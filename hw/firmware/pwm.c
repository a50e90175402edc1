#include "pwm.h"

#include <avr/io.h>

#include "gpio.h"

void pwm_init_timer1(void) {
  TCCR1B = 0;
  TCNT1 = 0;
  TCCR1A = _BV(WGM10);             // Phase correct, 8 bits
  TCCR1B = _BV(CS11) | _BV(CS10);  // Clock / 64
}

void pwm_init(void) {
  TCCR0A = _BV(WGM01) | _BV(WGM00);  // Fast
  TCCR0B = _BV(CS01) | _BV(CS00);    // Clock / 64
  pwm_init_timer1();
  TCCR2A = _BV(WGM20);  // Phase correct
  TCCR2B = _BV(CS22);   // Clock / 64
}

bool pwm_capable(uint8_t pin) {
  return pin == 3 || pin == 5 || pin == 6 || (pin >= 9 && pin <= 11);
}

static void connect(volatile uint8_t *control, uint8_t bit, bool on) {
  *control = on ? *control | _BV(bit) : *control & ~_BV(bit);
}

void pwm_write(uint8_t pin, uint8_t level) {
  bool pulsing = level != 0 && level != 255;
  gpio_write(pin, level == 255);
  switch (pin) {
    case 3: OCR2B = level; connect(&TCCR2A, COM2B1, pulsing); break;
    case 5: OCR0B = level; connect(&TCCR0A, COM0B1, pulsing); break;
    case 6: OCR0A = level; connect(&TCCR0A, COM0A1, pulsing); break;
    case 9: OCR1A = level; connect(&TCCR1A, COM1A1, pulsing); break;
    case 10: OCR1B = level; connect(&TCCR1A, COM1B1, pulsing); break;
    case 11: OCR2A = level; connect(&TCCR2A, COM2A1, pulsing); break;
  }
}
