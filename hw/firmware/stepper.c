#include "stepper.h"

#include <avr/interrupt.h>
#include <util/atomic.h>
#include <util/delay.h>

#include "encoding.h"
#include "gpio.h"
#include "timer1.h"

enum { ATTACH, MOVE, STOP, REPORT, DETACH };

#define STEPPERS 4
// In counts of timer 1.
#define SHORTEST_INTERVAL 400
#define LONGEST_WAIT 2000
#define SHORTEST_WAIT 40
#define MOST_MADE_UP 200

static struct stepper {
  uint8_t pin;  // 0 marks a free slot.
  struct line step, dir;
  int32_t position, target, interval, wait;
} steppers[STEPPERS];
static uint8_t attached;

// The A4988 wants DIR 200 ns ahead of STEP, and STEP high for 1 us; the DRV8825 twice and more.
static void step(struct stepper *stepper) {
  bool forward = stepper->target > stepper->position;
  ATOMIC_BLOCK(ATOMIC_FORCEON) { line_write(stepper->dir, forward); }
  _delay_us(1);
  ATOMIC_BLOCK(ATOMIC_FORCEON) { line_write(stepper->step, true); }
  _delay_us(2);
  ATOMIC_BLOCK(ATOMIC_FORCEON) { line_write(stepper->step, false); }
  stepper->position += forward ? 1 : -1;
}

// It lets other interrupts in, so that it does not move a servo's edges.
ISR(TIMER1_COMPB_vect, ISR_NOBLOCK) {
  static uint16_t waited;
  uint16_t base, wait = LONGEST_WAIT;
  ATOMIC_BLOCK(ATOMIC_FORCEON) { base = timer1_base(OCR1B); }
  for (struct stepper *stepper = steppers; stepper < steppers + STEPPERS; stepper++) {
    if (!stepper->pin) continue;
    stepper->wait -= waited;
    if (stepper->wait < -MOST_MADE_UP) stepper->wait = 0;
    if (stepper->position == stepper->target) continue;
    if (stepper->wait <= 0) {
      step(stepper);
      stepper->wait += stepper->interval;
    }
    if (stepper->wait < wait) wait = stepper->wait;
  }
  ATOMIC_BLOCK(ATOMIC_FORCEON) {
    uint16_t soonest = TCNT1 - base + SHORTEST_WAIT;
    waited = wait > soonest ? wait : soonest;
    OCR1B = base + waited;
  }
}

static struct stepper *find(uint8_t pin) {
  for (uint8_t i = 0; i < STEPPERS; i++) {
    if (steppers[i].pin == pin) return &steppers[i];
  }
  return 0;
}

static void attach(uint8_t step_pin, uint8_t dir_pin) {
  struct stepper *stepper = find(0);
  if (!stepper || !gpio_usable(dir_pin)) return;
  struct stepper fresh = {.pin = step_pin, .step = gpio_line(step_pin), .dir = gpio_line(dir_pin)};
  ATOMIC_BLOCK(ATOMIC_RESTORESTATE) { *stepper = fresh; }
  if (attached++) return;
  timer1_take();
  ATOMIC_BLOCK(ATOMIC_RESTORESTATE) { OCR1B = TCNT1 + LONGEST_WAIT; }
  TIFR1 = _BV(OCF1B);
  TIMSK1 |= _BV(OCIE1B);
}

static void detach(struct stepper *stepper) {
  stepper->pin = 0;
  if (--attached) return;
  TIMSK1 &= ~_BV(OCIE1B);
  timer1_release();
}

static void move(struct stepper *stepper, int32_t target, int32_t interval) {
  if (interval < SHORTEST_INTERVAL) interval = SHORTEST_INTERVAL;
  ATOMIC_BLOCK(ATOMIC_RESTORESTATE) {
    stepper->target = target;
    stepper->interval = interval;
    if (stepper->wait > interval) stepper->wait = interval;
  }
}

static void stop(struct stepper *stepper) {
  ATOMIC_BLOCK(ATOMIC_RESTORESTATE) { stepper->target = stepper->position; }
}

static void report(const struct stepper *stepper) {
  int32_t position;
  ATOMIC_BLOCK(ATOMIC_RESTORESTATE) { position = stepper->position; }
  sysex_begin(SYSEX_STEPPER);
  sysex_put(stepper->pin, 1);
  sysex_put(position, 5);
  sysex_end();
}

void stepper_run(const uint8_t *request, uint8_t length) {
  if (length < 2 || !gpio_usable(request[1])) return;
  uint8_t action = request[0];
  struct stepper *stepper = find(request[1]);
  if (!stepper) {
    if (action == ATTACH && length >= 3) attach(request[1], request[2]);
  } else if (action == MOVE && length >= 11) {
    move(stepper, sysex_get(request + 2, 5), sysex_get(request + 7, 4));
  } else if (action == STOP) stop(stepper);
  else if (action == REPORT) report(stepper);
  else if (action == DETACH) detach(stepper);
}

void stepper_stop_all(void) {
  for (uint8_t i = 0; i < STEPPERS; i++) stop(&steppers[i]);
}

void stepper_detach_all(void) {
  for (uint8_t i = 0; i < STEPPERS; i++) {
    if (steppers[i].pin) detach(&steppers[i]);
  }
}
