#include "firmata.h"

#include "edges.h"
#include "encoding.h"
#include "gpio.h"
#include "inputs.h"
#include "link_test.h"
#include "meter.h"
#include "pins.h"
#include "pwm.h"
#include "safety.h"
#include "servo.h"
#include "stepper.h"
#include "timed_outputs.h"
#include "tlc5940.h"
#include "uart.h"
#include "ws2812.h"

enum {
  SET_PIN_MODE = 0xF4,
  SET_DIGITAL_PIN = 0xF5,
  REPORT_VERSION = 0xF9,
  // Ours. One byte, like HEARTBEAT, so it fits the UART's own buffer while an LED frame masks it.
  ALL_OFF = 0xFD,
  SYSTEM_RESET = 0xFF,
};

enum {
  ANALOG_MAP_QUERY = 0x69,
  CAPABILITY_QUERY = 0x6B,
  PIN_STATE_QUERY = 0x6D,
  EXTENDED_ANALOG = 0x6F,
  SERVO_CONFIG = 0x70,
  REPORT_FIRMWARE = 0x79,
  SAMPLING_INTERVAL = 0x7A,
};

static void report_version(void) {
  uart_write(REPORT_VERSION);
  uart_write(2);
  uart_write(5);
}

static void report_firmware(void) {
  sysex_begin(REPORT_FIRMWARE);
  uart_write(1);
  uart_write(0);
  for (const char *letter = "gridbench"; *letter; letter++) sysex_put(*letter, 2);
  sysex_end();
}

void firmata_announce(void) {
  report_version();
  report_firmware();
}

static void report_capabilities(void) {
  sysex_begin(CAPABILITY_QUERY + 1);
  for (uint8_t pin = 0; pin < PIN_COUNT; pin++) {
    for (uint8_t mode = 0; mode <= MODE_PULLUP; mode++) {
      uint8_t bits = pin_resolution(pin, mode);
      if (!bits) continue;
      uart_write(mode);
      uart_write(bits);
    }
    uart_write(0x7F);
  }
  sysex_end();
}

static void report_analog_map(void) {
  sysex_begin(ANALOG_MAP_QUERY + 1);
  for (uint8_t pin = 0; pin < PIN_COUNT; pin++) {
    uart_write(pin < FIRST_ANALOG_PIN ? 0x7F : pin - FIRST_ANALOG_PIN);
  }
  sysex_end();
}

static void report_pin_state(uint8_t pin) {
  sysex_begin(PIN_STATE_QUERY + 1);
  uart_write(pin);
  if (pin < PIN_COUNT) {
    uart_write(pin_mode(pin));
    sysex_put(pin_state(pin), pin_state(pin) > 0x3FFF ? 3 : pin_state(pin) > 0x7F ? 2 : 1);
  }
  sysex_end();
}

static void reset(void) {
  safety_all_off();
  watchdog_disarm();
  edges_stop();
  inputs_reset();
  stepper_detach_all();
  tlc5940_detach();
  pins_reset();
  pwm_init();
}

static void run_extension(uint8_t id, const uint8_t *data, uint8_t length) {
  if (id == SYSEX_LINK_TEST) {
    // Nothing is polled while it runs, the watchdog included.
    safety_all_off();
    edges_stop();
    if (link_test_run(data, length)) firmata_announce();
  } else if (id == SYSEX_SAFE_LEVEL && length >= 2) pin_set_safe_level(data[0], data[1]);
  else if (id == SYSEX_WATCHDOG) watchdog_run(data, length);
  else if (id == SYSEX_TIMED_ON) timed_outputs_run(data, length);
  else if (id == SYSEX_PWM_TIMER) pwm_run(data, length);
  else if (id == SYSEX_STEPPER) stepper_run(data, length);
  else if (id == SYSEX_TLC5940) tlc5940_run(data, length);
  else if (id == SYSEX_WS2812) ws2812_run(data, length);
  else if (id == SYSEX_EDGES) edges_run(data, length);
  else if (id == SYSEX_METER) meter_run(data, length);
}

static void run_sysex(uint8_t id, const uint8_t *data, uint8_t length) {
  if (id == REPORT_FIRMWARE) report_firmware();
  else if (id == CAPABILITY_QUERY) report_capabilities();
  else if (id == ANALOG_MAP_QUERY) report_analog_map();
  else if (id == PIN_STATE_QUERY && length >= 1) report_pin_state(data[0]);
  else if (id == SAMPLING_INTERVAL && length >= 2) inputs_set_interval(sysex_get(data, 2));
  else if (id == EXTENDED_ANALOG && length >= 2) {
    pin_write_analog(data[0], sysex_get(data + 1, length - 1));
  } else if (id == SERVO_CONFIG && length >= 5 && pin_resolution(data[0], MODE_SERVO)) {
    pin_set_mode(data[0], MODE_SERVO);
    servo_attach(data[0], sysex_get(data + 1, 2), sysex_get(data + 3, 2));
  } else run_extension(id, data, length);
}

static void run_message(uint8_t command, const uint8_t *data) {
  uint8_t channel = command & 0x0F, kind = command & 0xF0;
  uint16_t value = data[1] << 7 | data[0];
  if (command == SET_PIN_MODE) pin_set_mode(data[0], data[1]);
  else if (command == SET_DIGITAL_PIN) pin_write_digital(data[0], data[1]);
  else if (kind == ANALOG) pin_write_analog(channel, value);
  else if (kind == REPORT_ANALOG) inputs_report_analog(channel, data[0]);
  else if (kind == REPORT_DIGITAL) inputs_report_port(channel, data[0]);
  else if (kind == DIGITAL_PORT) {
    for (uint8_t pin = channel * 8; pin < channel * 8 + 8 && pin < PIN_COUNT; pin++, value >>= 1) {
      if (pin_mode(pin) == MODE_OUTPUT) pin_write_digital(pin, value & 1);
    }
  }
}

static uint8_t data_length(uint8_t command) {
  return (command & 0xF0) == REPORT_ANALOG || (command & 0xF0) == REPORT_DIGITAL ? 1 : 2;
}

void firmata_receive(uint8_t byte) {
  static uint8_t command, data[64], length;
  if (byte == HEARTBEAT) {
    watchdog_hear_heartbeat();
    return;
  }
  if (byte < 0x80) {
    if (length == sizeof data) command = 0;  // An overlong sysex is dropped whole.
    if (!command) return;
    data[length++] = byte;
    if (command == START_SYSEX || length < data_length(command)) return;
    run_message(command, data);
    byte = 0;
  } else if (byte == END_SYSEX) {
    if (command == START_SYSEX && length) run_sysex(data[0], data + 1, length - 1);
  } else if (byte == REPORT_VERSION) {
    report_version();
  } else if (byte == ALL_OFF) {
    safety_all_off();
    sysex_begin(SYSEX_ALL_OFF);
    sysex_end();
  } else if (byte == SYSTEM_RESET) {
    reset();
  }
  command = byte;
  length = 0;
}
