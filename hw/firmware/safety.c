#include "safety.h"

#include "encoding.h"
#include "gpio.h"
#include "pins.h"
#include "stepper.h"
#include "ticks.h"
#include "tlc5940.h"
#include "ws2812.h"

enum { HEARD, TRIPPED };

static uint16_t longest_silence, fed;
static bool watching, heartbeat_awaited;

void safety_all_off(void) {
  stepper_stop_all();
  tlc5940_blank();
  for (uint8_t pin = 0; pin < PIN_COUNT; pin++) pin_make_safe(pin);
  ws2812_clear_all();  // Last, because it is slow.
}

static void tell(uint8_t news) {
  sysex_begin(SYSEX_WATCHDOG);
  sysex_put(news, 1);
  sysex_end();
}

void watchdog_run(const uint8_t *request, uint8_t length) {
  if (length < 2) return;
  longest_silence = TICKS_IN_MS(sysex_get(request, 2));
  watching = heartbeat_awaited = longest_silence;
}

void watchdog_disarm(void) { longest_silence = watching = heartbeat_awaited = 0; }

void watchdog_feed(void) {
  if (watching) fed = ticks_now();
}

void watchdog_hear_heartbeat(void) {
  if (heartbeat_awaited) tell(HEARD);
  heartbeat_awaited = false;
  watching = longest_silence;
}

void watchdog_poll(void) {
  if (watching && (uint16_t)(ticks_now() - fed) > longest_silence) watchdog_trip();
}

uint16_t watchdog_patience(void) { return watching ? longest_silence : 0; }

void watchdog_trip(void) {
  watching = false;
  safety_all_off();
  tell(TRIPPED);
}
