// The serial port, buffered both ways.
#pragma once
#include <avr/io.h>
#include <stdbool.h>
#include <stdint.h>

// 8N1.
void uart_begin(uint32_t baud);
// `framing` is as link_test.h describes it.
void uart_begin_framed(uint32_t baud, uint8_t framing);
// The rate that the divider really gives for a nominal one.
uint32_t uart_actual_baud(uint32_t baud);
bool uart_available(void);
uint8_t uart_read(void);
// The byte that uart_read would give.
uint8_t uart_peek(void);
// Keeps a byte for uart_read that was polled while interrupts were off.
void uart_keep(uint8_t byte);
void uart_write(uint8_t byte);
// Waits until the last bit has left the pin.
void uart_drain(void);
// Sleeps until the next interrupt, unless a byte is waiting.
void uart_idle(void);

// Without interrupts or buffers, for rates that leave no time for them, until the next uart_begin.
// A byte that is under way then is cut short.
void uart_begin_polling(void);
static inline bool uart_polled_available(void) { return bit_is_set(UCSR0A, RXC0); }
static inline uint8_t uart_polled_read(void) { return UDR0; }
static inline bool uart_polled_ready(void) { return bit_is_set(UCSR0A, UDRE0); }
static inline void uart_polled_write(uint8_t byte) { UDR0 = byte; }
