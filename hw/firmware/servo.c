#include "servo.h"

#include <avr/interrupt.h>
#include <util/atomic.h>

#include "gpio.h"
#include "pwm.h"

// Each servo has a slot of its own in the 20 ms frame, so one's width never moves another's edge.
#define SLOTS 7
#define COUNTS_PER_US 2
#define FRAME_COUNTS 40000U
#define SLOT_COUNTS (FRAME_COUNTS / SLOTS)
#define LONGEST_US 2800

static struct servo {
  uint8_t pin;  // 0 marks a free slot.
  uint16_t min_us, max_us;
  volatile uint16_t counts;  // 0 sends no pulses.
} servos[SLOTS];
static uint8_t attached;

ISR(TIMER1_COMPA_vect) {
  static uint8_t slot, high_pin;
  static uint16_t slot_start;
  if (high_pin) {
    gpio_write(high_pin, false);
    high_pin = 0;
  } else {
    slot_start = OCR1A;
    if (servos[slot].counts) {
      gpio_write(high_pin = servos[slot].pin, true);
      OCR1A = slot_start + servos[slot].counts;
      return;
    }
  }
  if (++slot == SLOTS) slot = 0;
  OCR1A = slot_start + SLOT_COUNTS + (slot ? 0 : FRAME_COUNTS % SLOTS);
}

static struct servo *find(uint8_t pin) {
  for (uint8_t i = 0; i < SLOTS; i++) {
    if (servos[i].pin == pin) return &servos[i];
  }
  return 0;
}

bool servo_attach(uint8_t pin, uint16_t min_us, uint16_t max_us) {
  struct servo *servo = find(pin);
  if (!servo) {
    if (!(servo = find(0))) return false;
    if (attached++ == 0) {
      TCCR1A = 0;
      TCCR1B = _BV(CS11);  // Free running, clock / 8
      OCR1A = TCNT1 + SLOT_COUNTS;
      TIFR1 = _BV(OCF1A);
      TIMSK1 = _BV(OCIE1A);
    }
  }
  servo->pin = pin;
  servo->max_us = max_us > LONGEST_US ? LONGEST_US : max_us;
  servo->min_us = min_us > servo->max_us ? servo->max_us : min_us;
  return true;
}

void servo_detach(uint8_t pin) {
  struct servo *servo = find(pin);
  if (!servo) return;
  ATOMIC_BLOCK(ATOMIC_RESTORESTATE) { servo->counts = servo->pin = 0; }
  if (--attached == 0) {
    TIMSK1 = 0;
    pwm_init_timer1();
  }
}

bool servo_holds_timer_of(uint8_t pin) { return attached && (pin == 9 || pin == 10); }

void servo_write(uint8_t pin, uint16_t value) {
  struct servo *servo = find(pin);
  if (!servo) return;
  if (value < SERVO_MIN_US) {
    uint32_t angle = value > 180 ? 180 : value;
    value = servo->min_us + angle * (servo->max_us - servo->min_us) / 180;
  }
  if (value < servo->min_us) value = servo->min_us;
  if (value > servo->max_us) value = servo->max_us;
  ATOMIC_BLOCK(ATOMIC_RESTORESTATE) { servo->counts = value * COUNTS_PER_US; }
}
