// Each pin's Firmata mode and state. Every pin is an input until the host says otherwise.
#pragma once
#include <stdbool.h>
#include <stdint.h>

enum {
  MODE_INPUT = 0,
  MODE_OUTPUT = 1,
  MODE_ANALOG = 2,
  MODE_PWM = 3,
  MODE_SERVO = 4,
  MODE_PULLUP = 11,
};

// The mode's resolution in bits, or 0 where the pin lacks it.
uint8_t pin_resolution(uint8_t pin, uint8_t mode);
// An output starts at its safe level, so an active-low relay stays open.
void pin_set_mode(uint8_t pin, uint8_t mode);
// On an input this sets the pull-up, as on any Arduino.
void pin_write_digital(uint8_t pin, bool high);
void pin_write_analog(uint8_t pin, uint16_t value);
uint8_t pin_mode(uint8_t pin);
uint16_t pin_state(uint8_t pin);
// A bit for each pin of a Firmata port that is a digital input.
uint8_t pins_digital_inputs(uint8_t port);

void pin_set_safe_level(uint8_t pin, bool high);
bool pin_safe_level(uint8_t pin);
// Holds an output at its safe level, and ends a servo's pulses.
void pin_make_safe(uint8_t pin);
// Makes every pin an input that is safe when low.
void pins_reset(void);
