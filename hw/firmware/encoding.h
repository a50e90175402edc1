// How Firmata messages are written.
#pragma once
#include <stdint.h>

#define FIRMATA_BAUD 57600UL

enum { START_SYSEX = 0xF0, END_SYSEX = 0xF7 };

// Ours. It may come in the middle of a message, and leaves that whole.
enum { HEARTBEAT = 0xFE };

// Commands that carry a port or a channel in their low four bits.
enum { DIGITAL_PORT = 0x90, REPORT_ANALOG = 0xC0, REPORT_DIGITAL = 0xD0, ANALOG = 0xE0 };

// Our own sysex ids, from the range that Firmata leaves free. Each subject's header has its format.
enum {
  SYSEX_LINK_TEST = 0x01,
  SYSEX_ALL_OFF = 0x02,     // Only sent, when the ALL_OFF byte has been carried out.
  SYSEX_WATCHDOG = 0x03,
  SYSEX_SAFE_LEVEL = 0x04,  // A pin, and 1 if it is safe when high.
  SYSEX_TIMED_ON = 0x05,
  SYSEX_PWM_TIMER = 0x06,
  SYSEX_STEPPER = 0x07,
  SYSEX_TLC5940 = 0x08,
  SYSEX_WS2812 = 0x09,
  SYSEX_EDGES = 0x0A,
  SYSEX_METER = 0x0B,
};

void sysex_begin(uint8_t id);
// Numbers travel in groups of seven bits, the lowest first.
void sysex_put(uint32_t value, uint8_t groups);
uint32_t sysex_get(const uint8_t *data, uint8_t groups);
void sysex_end(void);
