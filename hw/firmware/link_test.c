#include "link_test.h"

#include "encoding.h"
#include "ticks.h"
#include "uart.h"

enum { LINK_ECHO, LINK_SEND, LINK_RECEIVE };
enum { GO = 0x15, LONGEST_RUN = 32, QUEUE_SIZE = 128 };

#define SILENCE TICKS_IN_MS(1000)
// At 2,000,000 baud a byte lasts 80 cycles: no time for calls, interrupts or a test of the mode.
#define INLINE static inline __attribute__((always_inline))

typedef struct {
  uint8_t before, last;
} Pair;

typedef struct {
  uint8_t *bytes, head, tail;
} Queue;

INLINE void pair_push(Pair *pair, uint8_t byte) {
  pair->before = pair->last;
  pair->last = byte;
}

INLINE uint8_t pattern_after(Pair pair) {
  uint8_t mixed = pair.before ^ (uint8_t)(pair.before << 3);
  return mixed ^ (uint8_t)(mixed >> 2) ^ pair.last ^ (uint8_t)(pair.last >> 5);
}

INLINE bool ends_query(Pair heard, uint8_t byte) {
  return byte == 0xF7 && heard.last == 0x79 && heard.before == 0xF0;
}

INLINE void queue_put(Queue *queue, uint8_t byte) {
  if ((uint8_t)(queue->head - queue->tail) < QUEUE_SIZE) {
    queue->bytes[queue->head++ % QUEUE_SIZE] = byte;
  }
}

INLINE void report_run(Queue *queue, uint8_t *run) {
  if (*run) queue_put(queue, *run);
  *run = 0;
}

// Returns whether the host ended it.
INLINE bool run_mode(const uint8_t mode, uint8_t *buffer) {
  Queue queue = {buffer, 0, 0};
  Pair heard = {0, 1}, told = {0, 1};
  uint8_t run = 0, tick = ticks_now();
  uint16_t owed = 0, quiet_ticks = 0;
  for (;;) {
    if (uart_polled_available()) {
      uint8_t byte = uart_polled_read();
      if (ends_query(heard, byte)) return true;
      if (mode == LINK_ECHO) queue_put(&queue, byte);
      else if (mode == LINK_RECEIVE) owed += byte < 64 ? byte : byte < 128 ? (byte - 63) * 64 : 0;
      else if (byte != pattern_after(heard)) {
        report_run(&queue, &run);
        queue_put(&queue, 0x80 | byte >> 4);
        queue_put(&queue, 0xC0 | (byte & 0x0F));
      } else if (++run == LONGEST_RUN) report_run(&queue, &run);
      pair_push(&heard, byte);
      quiet_ticks = 0;
    } else if (tick != (uint8_t)ticks_now()) {
      tick++;
      if (queue.head == queue.tail) report_run(&queue, &run);
      if (++quiet_ticks > SILENCE) return false;
    }
    if (!uart_polled_ready()) continue;
    if (mode != LINK_RECEIVE) {
      if (queue.head != queue.tail) uart_polled_write(queue.bytes[queue.tail++ % QUEUE_SIZE]);
    } else if (owed) {
      owed--;
      pair_push(&told, pattern_after(told));
      uart_polled_write(told.last);
      quiet_ticks = 0;
    }
  }
}

// A switch of rate can leave a stray byte on the line, so the test starts only after this one.
static bool await_go(void) {
  for (uint16_t start = ticks_now(); (uint16_t)(ticks_now() - start) < SILENCE;) {
    if (!uart_available()) uart_idle();
    else if (uart_read() == GO) return true;
  }
  return false;
}

static __attribute__((noinline)) bool run_test(uint8_t mode) {
  uint8_t buffer[QUEUE_SIZE];
  uart_begin_polling();
  uart_polled_write(GO);
  if (mode == LINK_ECHO) return run_mode(LINK_ECHO, buffer);
  return mode == LINK_SEND ? run_mode(LINK_SEND, buffer) : run_mode(LINK_RECEIVE, buffer);
}

static void await_query(void) {
  for (Pair heard = {0, 0};;) {
    while (!uart_available()) uart_idle();
    uint8_t byte = uart_read();
    if (ends_query(heard, byte)) return;
    pair_push(&heard, byte);
  }
}

bool link_test_run(const uint8_t *request, uint8_t length) {
  if (length < 6 || request[0] > LINK_RECEIVE) return false;
  uint8_t mode = request[0], framing = request[5] & 0x1F;
  uint32_t baud = sysex_get(request + 1, 4);
  sysex_begin(SYSEX_LINK_TEST);
  sysex_put(mode, 1);
  sysex_put(uart_actual_baud(baud), 4);
  sysex_put(framing, 1);
  sysex_end();
  uart_drain();
  uart_begin_framed(baud, framing);

  bool ended_by_host = await_go() && run_test(mode);

  uart_begin(FIRMATA_BAUD);
  if (!ended_by_host) await_query();
  return !ended_by_host;
}
