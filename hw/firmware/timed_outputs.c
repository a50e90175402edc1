#include "timed_outputs.h"

#include "encoding.h"
#include "gpio.h"
#include "pins.h"
#include "ticks.h"

static struct timed {
  uint8_t pin;
  uint32_t end;
} timed[PIN_COUNT];
static uint8_t count;

static bool is_on(uint8_t pin) {
  return pin_mode(pin) == MODE_OUTPUT && pin_state(pin) != pin_safe_level(pin);
}

void timed_outputs_run(const uint8_t *request, uint8_t length) {
  uint8_t pin = request[0], at = 0;
  if (length < 6 || !gpio_usable(pin) || pin_mode(pin) != MODE_OUTPUT) return;
  while (at < count && timed[at].pin != pin) at++;
  uint32_t counts = sysex_get(request + 1, 5);
  pin_write_digital(pin, !pin_safe_level(pin));
  uint32_t end = counts_now() + counts;
  if (at == count) count++;
  else if ((int32_t)(end - timed[at].end) > 0) return;
  timed[at] = (struct timed){pin, end};
}

bool timed_outputs_waiting(void) { return count; }

bool timed_outputs_poll(void) {
  if (!count) return false;
  uint32_t now = counts_now();
  bool soon = false;
  for (uint8_t at = count; at--;) {
    uint8_t pin = timed[at].pin;
    int32_t left = timed[at].end - now;
    if (left <= 0) pin_make_safe(pin);
    if (!is_on(pin)) timed[at] = timed[--count];
    else if (left <= COUNTS_PER_TICK) soon = true;
  }
  return soon;
}
