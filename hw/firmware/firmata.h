// Firmata protocol 2.5: takes messages in, and hands each to its subject.
#pragma once
#include <stdint.h>

void firmata_announce(void);
void firmata_receive(uint8_t byte);
