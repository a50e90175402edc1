#include "uart.h"

#include <avr/interrupt.h>
#include <avr/sleep.h>

// Powers of two.
#define RX_SIZE 128
#define TX_SIZE 64

static volatile uint8_t rx[RX_SIZE], rx_head, rx_tail;
static volatile uint8_t tx[TX_SIZE], tx_head, tx_tail;
static bool written;

__attribute__((always_inline)) inline void uart_keep(uint8_t byte) {
  uint8_t next = (rx_head + 1) % RX_SIZE;
  if (next == rx_tail) return;
  rx[rx_head] = byte;
  rx_head = next;
}

ISR(USART_RX_vect) { uart_keep(UDR0); }

ISR(USART_UDRE_vect) {
  if (tx_tail == tx_head) {
    UCSR0B &= ~_BV(UDRIE0);
    return;
  }
  UDR0 = tx[tx_tail];
  UCSR0A = (UCSR0A & _BV(U2X0)) | _BV(TXC0);  // Writing a one clears "transmit complete".
  tx_tail = (tx_tail + 1) % TX_SIZE;
}

// The cycles in a bit are 8 or 16 times a 12-bit divider. Like the Arduino core, this takes the
// finer 8, except for slow rates and for 57,600: there the Uno's USB bridge takes 16, which gives
// 58,824 baud, and the board must match it.
static uint8_t cycles_per_step(uint32_t baud) {
  return baud == 57600 || baud < F_CPU / 8 / 4096 + 1 ? 16 : 8;
}

static uint16_t divider(uint32_t baud) {
  uint32_t nearest = (2 * F_CPU / cycles_per_step(baud) / (baud ? baud : 1) + 1) / 2;
  return nearest < 1 ? 1 : nearest > 4096 ? 4096 : nearest;
}

uint32_t uart_actual_baud(uint32_t baud) {
  return (2 * F_CPU / cycles_per_step(baud) / divider(baud) + 1) / 2;
}

void uart_begin_framed(uint32_t baud, uint8_t framing) {
  uint8_t parity = framing >> 2 & 3;
  UCSR0A = cycles_per_step(baud) == 8 ? _BV(U2X0) : 0;
  UBRR0 = divider(baud) - 1;
  UCSR0C = (framing & 3) << UCSZ00 | (framing >> 4 & 1) << USBS0 | (parity ? _BV(UPM01) : 0) |
           (parity == 2 ? _BV(UPM00) : 0);
  UCSR0B = _BV(RXEN0) | _BV(TXEN0) | _BV(RXCIE0);
  written = false;
}

void uart_begin(uint32_t baud) { uart_begin_framed(baud, 8 - 5); }

void uart_begin_polling(void) {
  UCSR0B = _BV(RXEN0) | _BV(TXEN0);
  rx_tail = rx_head;
}

// Called with interrupts off. Turning them on takes effect only after the sleep has begun, so one
// that is due wakes it.
static void sleep_until_interrupt(void) {
  sleep_enable();
  sei();
  sleep_cpu();
}

void uart_idle(void) {
  cli();
  if (!uart_available()) sleep_until_interrupt();
  sei();
}

bool uart_available(void) { return rx_head != rx_tail; }

uint8_t uart_peek(void) { return rx[rx_tail]; }

uint8_t uart_read(void) {
  uint8_t byte = rx[rx_tail];
  rx_tail = (rx_tail + 1) % RX_SIZE;
  return byte;
}

void uart_write(uint8_t byte) {
  uint8_t next = (tx_head + 1) % TX_SIZE;
  while (next == tx_tail) {
    cli();
    if (next == tx_tail) sleep_until_interrupt();
    sei();
  }
  tx[tx_head] = byte;
  tx_head = next;
  written = true;
  UCSR0B |= _BV(UDRIE0);
}

void uart_drain(void) {
  while (written && (tx_head != tx_tail || bit_is_clear(UCSR0A, TXC0))) continue;
}
