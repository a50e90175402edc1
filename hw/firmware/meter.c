#include "meter.h"

#include <avr/interrupt.h>
#include <string.h>

#include "edges.h"
#include "encoding.h"
#include "safety.h"
#include "ticks.h"
#include "timed_outputs.h"
#include "timer1.h"
#include "tlc5940.h"
#include "uart.h"

enum { DONE, MISSED, INTERRUPTED, BUSY, SILENT };

#define INLINE static inline __attribute__((always_inline))
#define GROUPS 5
#define LIMITS 5
#define FIRST_EDGES 36
#define COMPARE_OUTPUTS 0xF0
// A lap of the timer is 65,536 cycles, which is four ticks.
#define TICKS_PER_LAP 4
#define CYCLES_PER_COUNT 64

// In the order in which it is sent. "Carrier" periods are those that are no pause.
struct tally {
  uint32_t first_edge, first_rise, last_rise, last_fall;
  uint32_t carrier_periods, carrier_highs;  // A count, and a sum of widths.
  uint32_t shortest, longest, largest_step;
  union {
    uint64_t whole;
    uint32_t halves[2];
  } squares;  // Of each carrier period's distance from the usual one.
  uint32_t narrowest_high, narrowest_high_end, widest_high, narrowest_low, narrowest_low_end;
  uint32_t cut_short, narrow_pulses;
  uint32_t pauses, pause_total, pause_highs, widest_pause_high, longest_pause, longest_pause_end;
};

struct limits {
  uint32_t usual, longest_carrier, cut_short, narrow_high, narrow_low;
};

// There is no RAM to spare, so it borrows that of the timestamps.
union __attribute__((may_alias)) memory {
  uint32_t edges[FIRST_EDGES];
  struct {
    struct tally tally;
    struct limits limits;
    uint32_t last_period;
    bool follows_carrier, small;
  };
};
_Static_assert(sizeof(union memory) <= EDGES_MEMORY_BYTES, "the meter's memory does not fit");
#define MEMORY (*(union memory *)edges_memory())

// What the waiting loop needs. It all stays in registers.
struct run {
  uint16_t laps;             // The high half of the time, which is 0 at the end.
  uint16_t patience, quiet;  // The laps of silence that the watchdog allows, and those left.
  uint8_t outcome;
};

// Each branch is a few cycles long, so that it delays the next capture by no more.
INLINE bool keep_house(struct run *run, uint8_t flags) {
  if (flags & _BV(TOV1)) {
    TIFR1 = _BV(TOV1);
    if (!++run->laps) return run->outcome = DONE, false;
    if (!--run->quiet) return run->outcome = SILENT, false;
  } else if (uart_polled_available()) {
    uint8_t byte = uart_polled_read();
    if (byte != HEARTBEAT) return uart_keep(byte), run->outcome = INTERRUPTED, false;
    run->quiet = run->patience;
  }
  return true;
}

// The time of a count that the timer has passed within this last lap.
INLINE uint32_t time_of(const struct run *run, uint16_t passed) {
  uint16_t now = TCNT1, laps = run->laps;
  if (bit_is_set(TIFR1, TOV1) && now < 0x8000) laps++;
  if (now < passed) laps--;
  union {
    uint16_t halves[2];
    uint32_t whole;
  } time = {{passed, laps}};
  return time.whole;
}

INLINE void arm(bool rising) {
  TCCR1B = _BV(CS10) | (rising ? _BV(ICES1) : 0);
  TIFR1 = _BV(ICF1);  // The datasheet asks for this after each change of the edge.
}

// Waits for the edge that the capture is armed for, and arms it for the opposite one.
INLINE bool capture(struct run *run, bool rising, uint32_t *time) {
  for (uint8_t flags; !((flags = TIFR1) & _BV(ICF1));) {
    if (!keep_house(run, flags)) return false;
  }
  uint16_t captured = ICR1;
  arm(!rising);
  bool turned_back = bit_is_set(PINB, PINB0) ? !rising : rising;
  *time = time_of(run, captured);
  // By now an edge that the pin has shown has reached the flag, unless it came before the arming.
  if (turned_back && bit_is_clear(TIFR1, ICF1)) return run->outcome = MISSED, false;
  return true;
}

// At 40 kHz a period must be dealt with in 400 cycles, which is too few for 32-bit sums. So where
// `small` is set, all widths are known to fit 16 bits, and only the low halves are touched.
typedef uint16_t __attribute__((may_alias)) half;
#define LOW(field) ((half *)&(field))[0]
#define HIGH(field) ((half *)&(field))[1]
#define UNDER(value, field) (small ? (uint16_t)(value) < LOW(field) : (value) < (field))
#define OVER(value, field) (small ? (uint16_t)(value) > LOW(field) : (value) > (field))
#define SET(field, value) (small ? (void)(LOW(field) = (value)) : (void)((field) = (value)))

INLINE void add(uint32_t *sum, uint32_t value, bool small) {
  if (!small) *sum += value;
  else if ((LOW(*sum) += (uint16_t)value) < (uint16_t)value) HIGH(*sum)++;
}

INLINE void count_one(uint32_t *counter) {
  if (!++LOW(*counter)) HIGH(*counter)++;
}

INLINE uint32_t distance(uint32_t a, const uint32_t *b, bool small) {
  if (!small) return a < *b ? *b - a : a - *b;
  uint16_t low_a = a, low_b = LOW(*b);
  return (uint16_t)(low_a < low_b ? low_b - low_a : low_a - low_b);
}

INLINE void add_pulses(uint32_t high, uint32_t low, bool small) {
  struct tally *tally = &MEMORY.tally;
  if (UNDER(high, tally->narrowest_high)) {
    SET(tally->narrowest_high, high);
    tally->narrowest_high_end = tally->last_fall;
  }
  if (UNDER(low, tally->narrowest_low)) {
    SET(tally->narrowest_low, low);
    tally->narrowest_low_end = tally->last_rise;
  }
  if (UNDER(high, MEMORY.limits.narrow_high)) count_one(&tally->narrow_pulses);
  if (UNDER(low, MEMORY.limits.narrow_low)) count_one(&tally->narrow_pulses);
}

// Apart, so that its many registers are saved only on the slow signals that need it.
static __attribute__((noinline)) void add_large_square(uint32_t off) {
  MEMORY.tally.squares.whole += (uint64_t)off * off;
}

INLINE void add_square(uint32_t off, bool small) {
  uint32_t *halves = MEMORY.tally.squares.halves;
  if (!small && off >> 16) return add_large_square(off);
  if ((uint8_t)((uint16_t)off >> 8)) {
    uint32_t square = (uint32_t)(uint16_t)off * (uint16_t)off;
    if ((halves[0] += square) < square) halves[1]++;
  } else {
    uint16_t square = (uint16_t)(uint8_t)off * (uint8_t)off;
    if ((LOW(halves[0]) += square) < square && !++HIGH(halves[0])) halves[1]++;
  }
}

// This and the next return the capture register as it was halfway through their work.
INLINE uint16_t add_carrier(uint32_t period, uint32_t high, bool small) {
  struct tally *tally = &MEMORY.tally;
  add_pulses(high, period - high, small);
  if (OVER(high, tally->widest_high)) SET(tally->widest_high, high);
  add(&tally->carrier_highs, high, small);
  uint16_t halfway = ICR1;
  count_one(&tally->carrier_periods);
  if (UNDER(period, tally->shortest)) SET(tally->shortest, period);
  if (OVER(period, tally->longest)) SET(tally->longest, period);
  if (UNDER(period, MEMORY.limits.cut_short)) count_one(&tally->cut_short);
  if (MEMORY.follows_carrier) {
    uint32_t step = distance(period, &MEMORY.last_period, small);
    if (OVER(step, tally->largest_step)) SET(tally->largest_step, step);
  } else MEMORY.follows_carrier = true;
  SET(MEMORY.last_period, period);
  add_square(distance(period, &MEMORY.limits.usual, small), small);
  return halfway;
}

INLINE uint16_t add_pause(uint32_t period, uint32_t high) {
  struct tally *tally = &MEMORY.tally;
  add_pulses(high, period - high, false);
  uint16_t halfway = ICR1;
  count_one(&tally->pauses);
  tally->pause_total += period;
  tally->pause_highs += high;
  if (high > tally->widest_pause_high) tally->widest_pause_high = high;
  if (period > tally->longest_pause) {
    tally->longest_pause = period;
    tally->longest_pause_end = tally->last_rise;
  }
  MEMORY.follows_carrier = false;
  return halfway;
}

// Adds the period that ends at `rise`. Returns false if two falls came meanwhile: the second
// overwrites the first, and a fast signal would pass for a slower one. A signal that fits two falls
// into one half of the work has one in the other half too, so a look halfway is enough.
INLINE bool add_period(uint32_t rise) {
  struct tally *tally = &MEMORY.tally;
  uint32_t period = rise - tally->last_rise, high = tally->last_fall - tally->last_rise;
  tally->last_rise = rise;
  uint16_t halfway = period > MEMORY.limits.longest_carrier ? add_pause(period, high)
                     : MEMORY.small                         ? add_carrier(period, high, true)
                                                            : add_carrier(period, high, false);
  return halfway == LOW(tally->last_rise) || halfway == ICR1;
}

// Both return how many edges they have seen; the tally only counts them up to its first rise.
INLINE uint8_t record_edges(struct run *run, bool high) {
  uint8_t count = 0;
  uint32_t time;
  if (high) {
    if (!capture(run, false, &time)) return count;
    MEMORY.edges[count++] = time;
  }
  while (count < FIRST_EDGES && capture(run, true, &time)) {
    MEMORY.edges[count++] = time;
    if (count == FIRST_EDGES || !capture(run, false, &time)) break;
    MEMORY.edges[count++] = time;
  }
  return count;
}

INLINE uint8_t keep_tally(struct run *run, bool high) {
  struct tally *tally = &MEMORY.tally;
  uint32_t time;
  if (high) {
    if (!capture(run, false, &time)) return 0;
    tally->first_edge = tally->last_fall = time;
  }
  if (!capture(run, true, &time)) return high;
  tally->first_rise = tally->last_rise = time;
  if (!high) tally->first_edge = time;
  while (capture(run, false, &time)) {
    tally->last_fall = time;
    if (!capture(run, true, &time)) break;
    if (!add_period(time)) {
      run->outcome = MISSED;
      break;
    }
    // On a fast signal the waiting loop may never get its turn.
    if (!keep_house(run, TIFR1)) break;
  }
  return high + 1;
}

struct found {
  uint8_t outcome, high, edges;
  uint32_t end;
};

// Runs from the time `start` until the time 0. Only with interrupts off.
static __attribute__((noinline)) struct found measure(uint32_t start, bool tallies) {
  uint16_t patience = watchdog_patience() / TICKS_PER_LAP;
  struct run run = {start >> 16, patience, patience, DONE};
  TCCR1B = TCCR1A = 0;
  TCNT1 = start;
  TIFR1 = _BV(TOV1);
  // The first edge to wait for follows from the level, which must not change as it is armed.
  bool high;
  uint8_t tries = 8;
  do {
    high = bit_is_set(PINB, PINB0);
    arm(!high);
  } while (high != !!bit_is_set(PINB, PINB0) && --tries);
  uint8_t edges = 0;
  if (!tries) run.outcome = MISSED;
  else edges = tallies ? keep_tally(&run, high) : record_edges(&run, high);
  return (struct found){run.outcome, high, edges, time_of(&run, TCNT1)};
}

// With timer 1 borrowed, and the board's clock put right afterwards.
static struct found measure_alone(uint32_t cycles, bool tallies) {
  struct found found = {.outcome = INTERRUPTED};
  uart_drain();
  cli();
  while (uart_available() && uart_peek() == HEARTBEAT) uart_read();
  if (!uart_available()) {
    uint8_t control_a = TCCR1A, control_b = TCCR1B;
    uint16_t top = ICR1;
    uint32_t began = counts_now();
    found = measure(-cycles, tallies);
    TCCR1B = 0;
    TCCR1A = control_a;
    TCCR1B = control_b & _BV(WGM13);
    ICR1 = top;
    TCNT1 = 0;
    TCCR1B = control_b;
    ticks_catch_up(began + (found.end + cycles) / CYCLES_PER_COUNT);
  }
  sei();
  return found;
}

static void prepare_tally(const uint8_t *widths) {
  memset(&MEMORY, 0, sizeof MEMORY);
  struct tally *tally = &MEMORY.tally;
  uint32_t *limits = (uint32_t *)&MEMORY.limits, all = 0;
  for (uint8_t i = 0; i < LIMITS; i++) all |= limits[i] = sysex_get(widths + i * GROUPS, GROUPS);
  MEMORY.small = all <= UINT16_MAX;
  tally->shortest = tally->narrowest_high = tally->narrowest_low =
      MEMORY.small ? UINT16_MAX : UINT32_MAX;
}

void meter_run(const uint8_t *request, uint8_t length) {
  bool tallies = length >= (1 + LIMITS) * GROUPS;
  struct found found = {.outcome = DONE};
  if (timer1_taken() || TCCR1A & COMPARE_OUTPUTS || tlc5940_running() || timed_outputs_waiting() ||
      edges_recording()) {
    found.outcome = BUSY;
  } else if (length >= GROUPS) {
    if (tallies) prepare_tally(request + GROUPS);
    found = measure_alone(sysex_get(request, GROUPS), tallies);
  }
  if (found.outcome == SILENT) watchdog_trip();
  sysex_begin(SYSEX_METER);
  sysex_put(found.outcome == SILENT ? INTERRUPTED : found.outcome, 1);
  if (found.outcome == DONE && length >= GROUPS) {
    sysex_put(found.high, 1);
    sysex_put(found.edges, 1);
    uint8_t count = tallies ? sizeof(struct tally) / sizeof(uint32_t) : found.edges;
    for (uint8_t i = 0; i < count; i++) sysex_put(MEMORY.edges[i], GROUPS);
  }
  sysex_end();
}
