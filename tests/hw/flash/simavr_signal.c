// simavr 1.6 departs from the datasheet's timer 1 in three ways that the PWM meter meets. Two are
// made up for here. The third is that starting the timer clears its count, so a measurement must
// last a whole number of laps of 65,536 cycles.
#include "simavr_signal.h"

#include <simavr/avr_ioport.h>
#include <simavr/sim_io.h>
#include <stddef.h>

enum { TIFR1 = 0x36, ICR1L = 0x86, ICR1H = 0x87 };

static unsigned period, high;
static avr_irq_t *pin;
static int level, between_halves;
static avr_io_write_t clear_all_flags;

// A write clears only the flags that it gives as ones. simavr clears them all.
static void write_flags(avr_t *avr, avr_io_addr_t address, uint8_t ones, void *timer) {
  uint8_t kept = avr->data[address] & ~ones;
  clear_all_flags(avr, address, ones, timer);
  avr->data[address] = kept;
}

// Reading the capture's low byte latches its high byte. simavr has no latch, so an edge waits.
static uint8_t read_capture(avr_t *avr, avr_io_addr_t address, void *unused) {
  between_halves = address == ICR1L;
  return avr->data[address];
}

void signal_connect(avr_t *avr, unsigned period_cycles, unsigned high_cycles) {
  period = period_cycles;
  high = high_cycles;
  pin = avr_io_getirq(avr, AVR_IOCTL_IOPORT_GETIRQ('B'), 0);
  clear_all_flags = avr->io[AVR_DATA_TO_IO(TIFR1)].w.c;
  avr->io[AVR_DATA_TO_IO(TIFR1)].w.c = write_flags;
  avr_register_io_read(avr, ICR1L, read_capture, NULL);
  avr_register_io_read(avr, ICR1H, read_capture, NULL);
}

void signal_update(avr_t *avr) {
  if (!pin || between_halves) return;
  int due = avr->cycle % period < high;
  if (due != level) avr_raise_irq(pin, level = due);
}
