#include "edges.h"

#include <avr/interrupt.h>
#include <util/atomic.h>

#include "encoding.h"
#include "gpio.h"
#include "ticks.h"

enum { STARTED, RECORDS, ENDED };
enum { IN_TIME, TOO_FAST, MASKED };

#define MOST_PINS 6
#define RING_SIZE 32  // A power of two.
#define LONGEST_RECORD 6

// In the order of the pin-change interrupts.
enum { PORT_B, PORT_C, PORT_D, PORTS };

static volatile struct sample {
  uint8_t ports[PORTS];
  uint16_t time;
} ring[RING_SIZE];
static volatile uint8_t head, tail, outcome;

static struct {
  uint8_t port, mask;
} watched[MOST_PINS];
static uint8_t pin_count;  // 0 while it is not recording.
static uint32_t last_time, end_time;
static uint8_t records[40], records_length;

ISR(PCINT0_vect) {
  uint8_t b = PINB, c = PINC, d = PIND;
  uint16_t time = counts_now_short();
  uint8_t at = head, next = (at + 1) % RING_SIZE;
  if (next == tail) {
    PCICR = 0;
    outcome = TOO_FAST;
    return;
  }
  volatile struct sample *sample = &ring[at];
  sample->ports[PORT_B] = b;
  sample->ports[PORT_C] = c;
  sample->ports[PORT_D] = d;
  sample->time = time;
  head = next;
}
ISR(PCINT1_vect, ISR_ALIASOF(PCINT0_vect));
ISR(PCINT2_vect, ISR_ALIASOF(PCINT0_vect));

static uint8_t levels_of(const volatile uint8_t *ports) {
  uint8_t levels = 0;
  for (uint8_t i = pin_count; i--;) {
    levels = levels << 1 | !!(ports[watched[i].port] & watched[i].mask);
  }
  return levels;
}

static void reply(uint8_t kind, const uint8_t *data, uint8_t length) {
  sysex_begin(SYSEX_EDGES);
  sysex_put(kind, 1);
  while (length--) sysex_put(*data++, 1);
  sysex_end();
}

static void send_records(void) {
  if (records_length) reply(RECORDS, records, records_length);
  records_length = 0;
}

static void record(uint32_t time, uint8_t levels) {
  uint32_t value = (time - last_time) << pin_count | levels;
  last_time = time;
  for (; value >= 0x40; value >>= 6) records[records_length++] = 0x40 | (value & 0x3F);
  records[records_length++] = value;
  if (records_length > sizeof records - LONGEST_RECORD) send_records();
}

void edges_stop(void) {
  PCICR = PCMSK0 = PCMSK1 = PCMSK2 = 0;
  pin_count = head = tail = records_length = 0;
}

void edges_run(const uint8_t *request, uint8_t length) {
  edges_stop();
  if (length <= 4 || length > 4 + MOST_PINS) return;
  for (uint8_t i = 4; i < length; i++) {
    uint8_t pin = request[i], port = pin < 8 ? PORT_D : pin < 14 ? PORT_B : PORT_C;
    watched[pin_count].port = port;
    (&PCMSK0)[port] |= watched[pin_count++].mask = gpio_line(pin).mask;
  }
  outcome = IN_TIME;
  uint8_t ports[PORTS];
  ATOMIC_BLOCK(ATOMIC_RESTORESTATE) {
    last_time = counts_now();
    PCIFR = PCICR = _BV(PCIE0) | _BV(PCIE1) | _BV(PCIE2);
    ports[PORT_B] = PINB;
    ports[PORT_C] = PINC;
    ports[PORT_D] = PIND;
  }
  end_time = last_time + sysex_get(request, 4);
  reply(STARTED, &(uint8_t){levels_of(ports)}, 1);
}

bool edges_poll(void) {
  if (!pin_count) return false;
  bool waiting = head != tail;
  uint32_t time = counts_now();
  if (waiting) time -= (uint16_t)(time - ring[tail].time);
  bool over = (int32_t)(time - end_time) > 0;
  if (waiting && !over) {
    record(time, levels_of(ring[tail].ports));
    tail = (tail + 1) % RING_SIZE;
  } else if (outcome != IN_TIME || (over && (waiting || head == tail))) {
    send_records();
    reply(ENDED, &(uint8_t){outcome}, 1);
    edges_stop();
  }
  return head != tail;
}

bool edges_recording(void) { return pin_count; }

_Static_assert(sizeof ring == EDGES_MEMORY_BYTES, "edges.h must give the ring's size");
__attribute__((always_inline)) inline void *edges_memory(void) { return (void *)ring; }

void edges_note_masking(void) {
  if (PCIFR & PCICR) outcome = MASKED;
}
