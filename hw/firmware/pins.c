#include "pins.h"

#include "gpio.h"
#include "pwm.h"
#include "servo.h"

static uint8_t modes[PIN_COUNT];
static uint16_t states[PIN_COUNT];

uint8_t pin_resolution(uint8_t pin, uint8_t mode) {
  if (pin < 2 || pin >= PIN_COUNT) return 0;  // 0 and 1 carry the link.
  if (mode == MODE_PWM) return pwm_capable(pin) ? 8 : 0;
  if (mode == MODE_SERVO) return 14;
  return mode == MODE_INPUT || mode == MODE_OUTPUT || mode == MODE_PULLUP;
}

void pin_set_mode(uint8_t pin, uint8_t mode) {
  if (!pin_resolution(pin, mode) || mode == modes[pin]) return;
  if (mode == MODE_SERVO && !servo_attach(pin, SERVO_MIN_US, SERVO_MAX_US)) return;
  if (modes[pin] == MODE_SERVO) servo_detach(pin);
  pin_write_analog(pin, 0);
  bool preset = mode == MODE_OUTPUT && modes[pin] == MODE_INPUT && states[pin];
  modes[pin] = mode;
  states[pin] = preset || mode == MODE_PULLUP;
  gpio_write(pin, states[pin]);
  gpio_set_output(pin, mode != MODE_INPUT && mode != MODE_PULLUP);
}

void pin_write_digital(uint8_t pin, bool high) {
  if (!pin_resolution(pin, MODE_OUTPUT) || modes[pin] > MODE_OUTPUT) return;
  states[pin] = high;
  gpio_write(pin, high);
}

void pin_write_analog(uint8_t pin, uint16_t value) {
  if (pin >= PIN_COUNT) return;
  if (modes[pin] == MODE_SERVO) {
    servo_write(pin, states[pin] = value);
  } else if (modes[pin] == MODE_PWM && !servo_holds_timer_of(pin)) {
    pwm_write(pin, states[pin] = value > 255 ? 255 : value);
  }
}

uint8_t pin_mode(uint8_t pin) { return modes[pin]; }

uint16_t pin_state(uint8_t pin) { return states[pin]; }
