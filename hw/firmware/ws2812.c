#include "ws2812.h"

#include <avr/interrupt.h>
#include <string.h>
#include <util/delay.h>

#include "edges.h"
#include "encoding.h"
#include "gpio.h"
#include "pins.h"
#include "servo.h"
#include "ticks.h"
#include "timed_outputs.h"

enum { WRITE, SHOW };

#define US_PER_BYTE 10
#define RESET_US 300

static uint8_t buffer[256 * 3];
static uint16_t shown_bytes[PIN_COUNT];

// 20 cycles a bit: high for 6 (375 ns) for a 0, and for 13 (813 ns) for a 1. The comments count
// cycles from the rising edge.
static void send(struct line line, const uint8_t *data, uint16_t length) {
  uint8_t high = *line.port | line.mask, low = high & ~line.mask;
  uint8_t byte = *data++, bits = 8, middle;
  __asm__ volatile(
      "1: st %a[port], %[high]    \n"  // 0
      "   mov %[middle], %[low]   \n"  // 1
      "   sbrc %[byte], 7         \n"
      "   mov %[middle], %[high]  \n"  // 3
      "   lsl %[byte]             \n"  // 4
      "   st %a[port], %[middle]  \n"  // 6
      "   dec %[bits]             \n"  // 7
      "   breq 2f                 \n"  // 8, or 9 when it branches
      "   rjmp .+0                \n"  // 10
      "   nop                     \n"  // 11
      "   st %a[port], %[low]     \n"  // 13
      "   rjmp .+0                \n"  // 15
      "   nop                     \n"  // 16
      "   rjmp 1b                 \n"  // 18
      "2: ld %[byte], %a[data]+   \n"  // 11
      "   st %a[port], %[low]     \n"  // 13
      "   ldi %[bits], 8          \n"  // 14
      "   sbiw %[length], 1       \n"  // 16
      "   brne 1b                 \n"  // 18
      : [byte] "+&r"(byte), [bits] "+&d"(bits), [middle] "=&r"(middle), [data] "+&x"(data),
        [length] "+&w"(length)
      : [port] "z"(line.port), [high] "r"(high), [low] "r"(low)
      : "memory");
}

// Returns with interrupts off, and never during a servo's pulse, which a frame would stretch. If
// a whole servo frame has no gap long enough, the next pulse comes late instead.
static void mask_between_servo_pulses(uint16_t us) {
  for (uint16_t began = ticks_now();;) {
    cli();
    uint16_t gap = servo_gap_us();
    if (gap > us || (gap && (uint16_t)(ticks_now() - began) > TICKS_IN_MS(21))) return;
    sei();
    timed_outputs_poll();
  }
}

static void show(uint8_t pin, uint16_t length) {
  if (pin_mode(pin) != MODE_OUTPUT) return;
  struct line line = gpio_line(pin);
  mask_between_servo_pulses(length * US_PER_BYTE + 100);
  uint32_t end = counts_now() + length * US_PER_BYTE / 4;
  send(line, buffer, length);
  ticks_catch_up(end);
  edges_note_masking();
  sei();
  _delay_us(RESET_US);
}

static void write(uint16_t offset, const uint8_t *groups, uint8_t length) {
  uint16_t bits = 0;
  for (uint8_t held = 0; length-- && offset < sizeof buffer;) {
    bits |= *groups++ << held;
    if ((held += 7) < 8) continue;
    buffer[offset++] = bits;
    bits >>= 8;
    held -= 8;
  }
}

void ws2812_run(const uint8_t *request, uint8_t length) {
  if (length >= 3 && request[0] == WRITE) {
    write(sysex_get(request + 1, 2), request + 3, length - 3);
  } else if (length >= 4 && request[0] == SHOW) {
    uint8_t pin = request[1];
    uint16_t bytes = sysex_get(request + 2, 2);
    if (!gpio_usable(pin) || bytes > sizeof buffer) return;
    if ((shown_bytes[pin] = bytes)) show(pin, bytes);
    sysex_begin(SYSEX_WS2812);
    sysex_end();
  }
}

void ws2812_clear_all(void) {
  memset(buffer, 0, sizeof buffer);
  for (uint8_t pin = 0; pin < PIN_COUNT; pin++) {
    if (shown_bytes[pin]) show(pin, shown_bytes[pin]);
    shown_bytes[pin] = 0;
  }
}
