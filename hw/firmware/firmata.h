// Firmata protocol 2.5.
#pragma once
#include <stdint.h>

#define FIRMATA_BAUD 57600UL

// Our own sysex ids, from the range that Firmata leaves free.
enum { SYSEX_LINK_TEST = 0x01 };

void firmata_announce(void);
void firmata_receive(uint8_t byte);

void sysex_begin(uint8_t id);
// Numbers travel in groups of seven bits, the lowest first.
void sysex_put(uint32_t value, uint8_t groups);
uint32_t sysex_get(const uint8_t *data, uint8_t groups);
void sysex_end(void);
