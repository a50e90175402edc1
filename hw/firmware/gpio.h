// Digital pins by their Uno numbers: 0-7 are port D, 8-13 port B, 14-19 port C.
#pragma once
#include <avr/io.h>
#include <stdbool.h>
#include <stdint.h>

#define PIN_COUNT 20
#define FIRST_ANALOG_PIN 14

// A pin looked up beforehand, for code that has no time to do so.
struct line {
  volatile uint8_t *port;
  uint8_t mask;
};

// 0 and 1 carry the link.
static inline bool gpio_usable(uint8_t pin) { return pin >= 2 && pin < PIN_COUNT; }

// Only with interrupts off, because interrupts write the same ports.
static inline void line_write(struct line line, bool high) {
  if (high) *line.port |= line.mask;
  else *line.port &= ~line.mask;
}

struct line gpio_line(uint8_t pin);
void gpio_set_output(uint8_t pin, bool output);
void gpio_write(uint8_t pin, bool high);
