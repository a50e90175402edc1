// WS2812 strips. They take turns with one buffer of 256 LEDs.
#pragma once
#include <stdint.h>

// SYSEX_WS2812: an action, and then
//   0 write   a byte's offset (two groups), and bytes as one stream of bits, the lowest first
//   1 show    a pin, and a length in bytes (two groups)
// Showing masks interrupts for 30 us an LED, so the host must send nothing until it replies.
void ws2812_run(const uint8_t *request, uint8_t length);
// Darkens every strip that has been shown.
void ws2812_clear_all(void);
