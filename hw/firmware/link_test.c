#include "link_test.h"

#include "firmata.h"
#include "ticks.h"
#include "uart.h"

enum { LINK_ECHO = 0 };

#define SILENCE TICKS_IN_MS(250)

void link_test_run(const uint8_t *request, uint8_t length) {
  if (length < 5 || request[0] != LINK_ECHO) return;
  uint32_t baud = sysex_get(request + 1, 4);
  sysex_begin(SYSEX_LINK_TEST);
  sysex_put(request[0], 1);
  sysex_put(uart_actual_baud(baud), 4);
  sysex_end();
  uart_drain();
  uart_begin(baud);

  for (uint16_t heard = ticks_now(); (uint16_t)(ticks_now() - heard) < SILENCE;) {
    if (!uart_available()) continue;
    while (uart_available()) uart_write(uart_read());
    heard = ticks_now();
  }

  uart_drain();
  uart_begin(FIRMATA_BAUD);
}
