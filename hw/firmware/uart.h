// The serial port, 8N1, buffered both ways.
#pragma once
#include <stdbool.h>
#include <stdint.h>

void uart_begin(uint32_t baud);
// The rate that the divider really gives for a nominal one.
uint32_t uart_actual_baud(uint32_t baud);
bool uart_available(void);
uint8_t uart_read(void);
void uart_write(uint8_t byte);
// Waits until the last bit has left the pin.
void uart_drain(void);
