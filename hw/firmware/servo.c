#include "servo.h"

#include <avr/interrupt.h>
#include <util/atomic.h>

#include "gpio.h"
#include "timer1.h"

// Each servo has a slot of its own in the 20 ms frame, so one's width never moves another's edge.
#define SLOTS 7
#define FRAME_COUNTS 40000U
#define SLOT_COUNTS (FRAME_COUNTS / SLOTS)
#define SHORTEST_US 100
#define LONGEST_US 2800

static struct servo {
  uint8_t pin;  // 0 marks a free slot.
  struct line line;
  uint16_t min_us, max_us;
  volatile uint16_t counts;  // 0 sends no pulses.
} servos[SLOTS];
static uint8_t attached;
static struct servo *volatile current;
static volatile bool pulsing;

ISR(TIMER1_COMPA_vect) {
  static uint16_t slot_start;
  struct servo *servo = current;
  // Both edges come the same time after their interrupt, so the width is exact.
  bool rising = !pulsing & (servo->counts != 0);
  uint8_t mask = servo->line.mask;
  *servo->line.port = (*servo->line.port & ~mask) | (mask & -rising);
  if (!pulsing) slot_start = timer1_base(OCR1A);
  if ((pulsing = rising)) {
    OCR1A = slot_start + servo->counts;
    return;
  }
  uint16_t next = slot_start;
  do {
    next += SLOT_COUNTS;
    if (++servo == servos + SLOTS) {
      servo = servos;
      next += FRAME_COUNTS % SLOTS;
    }
  } while (!servo->pin);
  current = servo;
  OCR1A = next;
}

static struct servo *find(uint8_t pin) {
  for (uint8_t i = 0; i < SLOTS; i++) {
    if (servos[i].pin == pin) return &servos[i];
  }
  return 0;
}

static void start(struct servo *first) {
  timer1_take();
  current = first;
  ATOMIC_BLOCK(ATOMIC_RESTORESTATE) { OCR1A = TCNT1 + SLOT_COUNTS; }
  TIFR1 = _BV(OCF1A);
  TIMSK1 |= _BV(OCIE1A);
}

bool servo_attach(uint8_t pin, uint16_t min_us, uint16_t max_us) {
  struct servo *servo = find(pin);
  if (!servo) {
    if (!(servo = find(0))) return false;
    struct line line = gpio_line(pin);
    ATOMIC_BLOCK(ATOMIC_RESTORESTATE) { servo->line = line; }
    servo->pin = pin;
    if (attached++ == 0) start(servo);
  }
  servo->max_us = max_us > LONGEST_US ? LONGEST_US : max_us;
  servo->min_us = min_us > servo->max_us ? servo->max_us : min_us;
  return true;
}

void servo_rest(uint8_t pin) {
  struct servo *servo = find(pin);
  if (servo) ATOMIC_BLOCK(ATOMIC_RESTORESTATE) { servo->counts = 0; }
}

void servo_detach(uint8_t pin) {
  struct servo *servo = find(pin);
  if (!servo) return;
  servo_rest(pin);
  while (pulsing && current == servo) continue;
  ATOMIC_BLOCK(ATOMIC_RESTORESTATE) {
    servo->pin = servo->line.mask = 0;
    if (--attached == 0) TIMSK1 &= ~_BV(OCIE1A);
  }
  if (!attached) timer1_release();
}

void servo_write(uint8_t pin, uint16_t value) {
  struct servo *servo = find(pin);
  if (!servo) return;
  if (value < SERVO_MIN_US) {
    uint32_t angle = value > 180 ? 180 : value;
    value = servo->min_us + angle * (servo->max_us - servo->min_us) / 180;
  }
  if (value < servo->min_us) value = servo->min_us;
  if (value > servo->max_us) value = servo->max_us;
  if (value < SHORTEST_US) value = SHORTEST_US;
  ATOMIC_BLOCK(ATOMIC_RESTORESTATE) { servo->counts = value * TIMER1_COUNTS_PER_US; }
}

uint16_t servo_gap_us(void) {
  if (!attached) return UINT16_MAX;
  if (pulsing || bit_is_set(TIFR1, OCF1A)) return 0;
  uint16_t counts = OCR1A - TCNT1;
  return counts > FRAME_COUNTS ? 0 : counts / TIMER1_COUNTS_PER_US;
}
