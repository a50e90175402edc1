// Each pin's Firmata mode and state. Every pin is an input until the host says otherwise.
#pragma once
#include <stdbool.h>
#include <stdint.h>

enum { MODE_INPUT = 0, MODE_OUTPUT = 1, MODE_PWM = 3, MODE_SERVO = 4, MODE_PULLUP = 11 };

// The mode's resolution in bits, or 0 where the pin lacks it.
uint8_t pin_resolution(uint8_t pin, uint8_t mode);
void pin_set_mode(uint8_t pin, uint8_t mode);
// On an input this presets the level, so that an active-low relay stays open when it turns output.
void pin_write_digital(uint8_t pin, bool high);
void pin_write_analog(uint8_t pin, uint16_t value);
uint8_t pin_mode(uint8_t pin);
uint16_t pin_state(uint8_t pin);
