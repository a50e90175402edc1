#include "gpio.h"

#include <util/atomic.h>

struct line gpio_line(uint8_t pin) {
  if (pin < 8) return (struct line){&PORTD, _BV(pin)};
  if (pin < 14) return (struct line){&PORTB, _BV(pin - 8)};
  return (struct line){&PORTC, _BV(pin - 14)};
}

void gpio_set_output(uint8_t pin, bool output) {
  struct line line = gpio_line(pin);
  line.port--;  // Each DDRx lies just below its PORTx.
  line_write(line, output);
}

void gpio_write(uint8_t pin, bool high) {
  struct line line = gpio_line(pin);
  ATOMIC_BLOCK(ATOMIC_RESTORESTATE) { line_write(line, high); }
}
