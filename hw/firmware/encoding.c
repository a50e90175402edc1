#include "encoding.h"

#include "uart.h"

void sysex_begin(uint8_t id) {
  uart_write(START_SYSEX);
  uart_write(id);
}

void sysex_put(uint32_t value, uint8_t groups) {
  for (; groups--; value >>= 7) uart_write(value & 0x7F);
}

uint32_t sysex_get(const uint8_t *data, uint8_t groups) {
  uint32_t value = 0;
  while (groups--) value = value << 7 | data[groups];
  return value;
}

void sysex_end(void) { uart_write(END_SYSEX); }
