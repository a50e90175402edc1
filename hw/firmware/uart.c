#include "uart.h"

#include <avr/interrupt.h>

// Powers of two.
#define RX_SIZE 128
#define TX_SIZE 64

static volatile uint8_t rx[RX_SIZE], rx_head, rx_tail;
static volatile uint8_t tx[TX_SIZE], tx_head, tx_tail;
static bool written;

ISR(USART_RX_vect) {
  uint8_t byte = UDR0, next = (rx_head + 1) % RX_SIZE;
  if (next == rx_tail) return;
  rx[rx_head] = byte;
  rx_head = next;
}

ISR(USART_UDRE_vect) {
  if (tx_tail == tx_head) {
    UCSR0B &= ~_BV(UDRIE0);
    return;
  }
  UDR0 = tx[tx_tail];
  UCSR0A = _BV(U2X0) | _BV(TXC0);  // Writing a one clears "transmit complete".
  tx_tail = (tx_tail + 1) % TX_SIZE;
}

// In double-speed mode, baud = F_CPU / (8 * divider), and UBRR is the divider less one.
static uint16_t divider(uint32_t baud) {
  uint32_t nearest = (F_CPU / 4 / (baud ? baud : 1) + 1) / 2;
  return nearest < 1 ? 1 : nearest > 4096 ? 4096 : nearest;
}

uint32_t uart_actual_baud(uint32_t baud) { return (F_CPU / 4 / divider(baud) + 1) / 2; }

void uart_begin(uint32_t baud) {
  UCSR0A = _BV(U2X0);
  UBRR0 = divider(baud) - 1;
  UCSR0B = _BV(RXEN0) | _BV(TXEN0) | _BV(RXCIE0);
  written = false;
}

bool uart_available(void) { return rx_head != rx_tail; }

uint8_t uart_read(void) {
  uint8_t byte = rx[rx_tail];
  rx_tail = (rx_tail + 1) % RX_SIZE;
  return byte;
}

void uart_write(uint8_t byte) {
  uint8_t next = (tx_head + 1) % TX_SIZE;
  while (next == tx_tail) continue;
  tx[tx_head] = byte;
  tx_head = next;
  written = true;
  UCSR0B |= _BV(UDRIE0);
}

void uart_drain(void) {
  while (written && (tx_head != tx_tail || bit_is_clear(UCSR0A, TXC0))) continue;
}
