#include "gpio.h"

#include <avr/io.h>
#include <util/atomic.h>

static void set_bit(volatile uint8_t *reg, uint8_t pin, bool on) {
  uint8_t mask = _BV(pin < 8 ? pin : pin < 14 ? pin - 8 : pin - 14);
  // The servo interrupt writes the same registers.
  ATOMIC_BLOCK(ATOMIC_RESTORESTATE) { *reg = on ? *reg | mask : *reg & ~mask; }
}

void gpio_set_output(uint8_t pin, bool output) {
  set_bit(pin < 8 ? &DDRD : pin < 14 ? &DDRB : &DDRC, pin, output);
}

void gpio_write(uint8_t pin, bool high) {
  set_bit(pin < 8 ? &PORTD : pin < 14 ? &PORTB : &PORTC, pin, high);
}
