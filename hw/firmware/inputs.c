#include "inputs.h"

#include "encoding.h"
#include "gpio.h"
#include "pins.h"
#include "ticks.h"
#include "uart.h"

#define PORTS 3
#define CHANNELS (PIN_COUNT - FIRST_ANALOG_PIN)

static uint8_t reported_ports, reported_channels, last_levels[PORTS];
static uint16_t interval, sampled;

static void report(uint8_t command, uint16_t value) {
  uart_write(command);
  sysex_put(value, 2);
}

// Firmata's ports are eight pins each, whatever the chip's are.
static uint8_t read_port(uint8_t port) {
  uint8_t levels = port == 0 ? PIND : port == 1 ? (PINB & 0x3F) | PINC << 6 : PINC >> 2;
  return levels & pins_digital_inputs(port);
}

static uint16_t read_analog(uint8_t channel) {
  ADMUX = _BV(REFS0) | channel;                                        // Against AVcc
  ADCSRA = _BV(ADEN) | _BV(ADSC) | _BV(ADPS2) | _BV(ADPS1) | _BV(ADPS0);  // Clock / 128
  loop_until_bit_is_clear(ADCSRA, ADSC);
  return ADC;
}

void inputs_report_port(uint8_t port, bool on) {
  if (port >= PORTS) return;
  reported_ports = (reported_ports & ~_BV(port)) | on << port;
  if (on) report(DIGITAL_PORT + port, last_levels[port] = read_port(port));
}

void inputs_report_analog(uint8_t channel, bool on) {
  if (channel >= CHANNELS) return;
  reported_channels = (reported_channels & ~_BV(channel)) | on << channel;
  if (on) report(ANALOG + channel, read_analog(channel));
}

void inputs_set_interval(uint16_t ms) { interval = TICKS_IN_MS(ms); }

void inputs_reset(void) {
  reported_ports = reported_channels = 0;
  inputs_set_interval(19);
}

void inputs_poll(void) {
  for (uint8_t port = 0, left = reported_ports; left; port++, left >>= 1) {
    if (left & 1 && read_port(port) != last_levels[port]) inputs_report_port(port, true);
  }
  if (!reported_channels || (uint16_t)(ticks_now() - sampled) <= interval) return;
  sampled = ticks_now();
  for (uint8_t channel = 0, left = reported_channels; left; channel++, left >>= 1) {
    if (left & 1) inputs_report_analog(channel, true);
  }
}
