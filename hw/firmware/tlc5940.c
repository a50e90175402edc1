#include "tlc5940.h"

#include "encoding.h"
#include "gpio.h"
#include "pwm.h"
#include "timed_outputs.h"

enum { ATTACH, SHIFT_LEVELS, LATCH_LEVELS, SHIFT_DOTS, LATCH_DOTS, BLANK, DETACH };

#define GSCLK_PIN 3

static struct {
  uint8_t sin, sclk, xlat, blank, vprg;
} pins;  // `sin` is 0 while there is no chain.
static struct line xlat, blank;
static volatile bool running, latch_due;
static bool dots_were_last;

__attribute__((always_inline)) inline void tlc5940_restart_cycle(void) {
  if (!running) return;
  line_write(blank, true);
  if (latch_due) {
    line_write(xlat, true);
    line_write(xlat, false);
    latch_due = false;
  }
  line_write(blank, false);
}

static void pulse(uint8_t pin) {
  gpio_write(pin, true);
  gpio_write(pin, false);
}

static void attach(const uint8_t *given) {
  for (uint8_t i = 0; i < 5; i++) {
    if (!gpio_usable(given[i]) && (i < 4 || given[i])) return;
  }
  tlc5940_detach();
  pins = (typeof(pins)){given[0], given[1], given[2], given[3], given[4]};
  xlat = gpio_line(pins.xlat);
  blank = gpio_line(pins.blank);
}

static void shift(const uint8_t *data, uint8_t length, bool dots) {
  if (pins.vprg) gpio_write(pins.vprg, dots);
  for (; length--; data++) {
    for (uint8_t bit = 0x20; bit; bit >>= 1) {
      gpio_write(pins.sin, *data & bit);
      pulse(pins.sclk);
    }
  }
}

static void start_clock(void) {
  TCCR2B = 0;
  TCCR2A = _BV(COM2B0) | _BV(WGM21);  // Toggle pin 3, and start again at OCR2A.
  OCR2A = OCR2B = 1;
  TCNT2 = 0;
  TCCR2B = _BV(CS21);  // Clock / 8
}

static void latch_levels(void) {
  if (!running) start_clock();
  latch_due = true;
  running = true;
  while (latch_due) timed_outputs_poll();
  // Datasheet, "Setting Grayscale": the first levels after dot correction need one more SCLK.
  if (dots_were_last) pulse(pins.sclk);
  dots_were_last = false;
  sysex_begin(SYSEX_TLC5940);
  sysex_end();
}

static void latch_dots(void) {
  pulse(pins.xlat);
  if (pins.vprg) gpio_write(pins.vprg, false);
  dots_were_last = true;
}

void tlc5940_blank(void) {
  if (!running) return;
  running = false;
  gpio_write(pins.blank, true);
  TCCR2A = 0;
  pwm_reset_timer(GSCLK_PIN);
}

bool tlc5940_running(void) { return running; }

void tlc5940_detach(void) {
  tlc5940_blank();
  pins.sin = 0;
}

void tlc5940_run(const uint8_t *request, uint8_t length) {
  if (!length) return;
  uint8_t action = request[0];
  if (action == ATTACH && length >= 6) attach(request + 1);
  else if (!pins.sin) return;
  else if (action == SHIFT_LEVELS) shift(request + 1, length - 1, false);
  else if (action == SHIFT_DOTS) shift(request + 1, length - 1, true);
  else if (action == LATCH_LEVELS) latch_levels();
  else if (action == LATCH_DOTS) latch_dots();
  else if (action == BLANK) tlc5940_blank();
  else if (action == DETACH) tlc5940_detach();
}
