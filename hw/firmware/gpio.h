// Digital pins by their Uno numbers: 0-7 are port D, 8-13 port B, 14-19 port C.
#pragma once
#include <stdbool.h>
#include <stdint.h>

#define PIN_COUNT 20

void gpio_set_output(uint8_t pin, bool output);
void gpio_write(uint8_t pin, bool high);
