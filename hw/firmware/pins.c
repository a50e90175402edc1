#include "pins.h"

#include "gpio.h"
#include "pwm.h"
#include "servo.h"

static uint8_t modes[PIN_COUNT];
static uint16_t states[PIN_COUNT];
static bool safe_levels[PIN_COUNT];
static uint8_t digital_inputs[(PIN_COUNT + 7) / 8];

uint8_t pin_resolution(uint8_t pin, uint8_t mode) {
  if (!gpio_usable(pin)) return 0;
  if (mode == MODE_ANALOG) return pin >= FIRST_ANALOG_PIN ? 10 : 0;
  if (mode == MODE_PWM) return pwm_capable(pin) ? 8 : 0;
  if (mode == MODE_SERVO) return 14;
  return mode == MODE_INPUT || mode == MODE_OUTPUT || mode == MODE_PULLUP;
}

void pin_set_mode(uint8_t pin, uint8_t mode) {
  if (!pin_resolution(pin, mode)) return;
  bool input = mode == MODE_INPUT || mode == MODE_PULLUP;
  if (mode != modes[pin] || input) {
    if (mode == MODE_SERVO && !servo_attach(pin, SERVO_MIN_US, SERVO_MAX_US)) return;
    if (modes[pin] == MODE_SERVO) servo_detach(pin);
    pin_make_safe(pin);
    bool driven = !input && mode != MODE_ANALOG;
    bool high = mode == MODE_PULLUP || (driven && mode != MODE_SERVO && safe_levels[pin]);
    modes[pin] = mode;
    states[pin] = high && mode == MODE_PWM ? pwm_top(pin) : high;
    // In this order the pin is never driven to a level that it should not have.
    if (!driven) gpio_set_output(pin, false);
    gpio_write(pin, high);
    gpio_set_output(pin, driven);
  }
  digital_inputs[pin / 8] = (digital_inputs[pin / 8] & ~_BV(pin % 8)) | input << pin % 8;
}

void pin_write_digital(uint8_t pin, bool high) {
  if (!gpio_usable(pin) || modes[pin] > MODE_OUTPUT) return;
  states[pin] = high;
  gpio_write(pin, high);
}

void pin_write_analog(uint8_t pin, uint16_t value) {
  if (!gpio_usable(pin)) return;
  if (modes[pin] == MODE_SERVO) servo_write(pin, states[pin] = value);
  if (modes[pin] == MODE_PWM) {
    pwm_write(pin, states[pin] = value > pwm_top(pin) ? pwm_top(pin) : value);
  }
}

uint8_t pin_mode(uint8_t pin) { return modes[pin]; }

uint16_t pin_state(uint8_t pin) { return states[pin]; }

uint8_t pins_digital_inputs(uint8_t port) { return digital_inputs[port]; }

void pin_set_safe_level(uint8_t pin, bool high) {
  if (gpio_usable(pin)) safe_levels[pin] = high;
}

bool pin_safe_level(uint8_t pin) { return safe_levels[pin]; }

void pin_make_safe(uint8_t pin) {
  if (modes[pin] == MODE_OUTPUT) pin_write_digital(pin, safe_levels[pin]);
  if (modes[pin] == MODE_PWM) pin_write_analog(pin, safe_levels[pin] ? UINT16_MAX : 0);
  if (modes[pin] == MODE_SERVO) servo_rest(pin);
}

void pins_reset(void) {
  for (uint8_t pin = 0; pin < PIN_COUNT; pin++) {
    // A pin that is driven stays at its safe level. As an input it would float, and its load with it.
    bool driven = modes[pin] == MODE_OUTPUT || modes[pin] == MODE_PWM || modes[pin] == MODE_SERVO;
    if (modes[pin] == MODE_SERVO) safe_levels[pin] = false;
    pin_set_mode(pin, driven ? MODE_OUTPUT : MODE_INPUT);
    if (!driven) safe_levels[pin] = false;
  }
}
