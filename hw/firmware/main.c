// gridbench's firmware for the ATmega328P at 16 MHz: a Firmata device with more outputs, edge
// timestamps, a link test and a watchdog.
#include <avr/interrupt.h>
#include <avr/sleep.h>

#include "edges.h"
#include "encoding.h"
#include "firmata.h"
#include "inputs.h"
#include "pwm.h"
#include "safety.h"
#include "ticks.h"
#include "timed_outputs.h"
#include "tlc5940.h"
#include "uart.h"

ISR(TIMER0_OVF_vect) {
  if (ticks_advance(TLC5940_CYCLE_TICKS)) tlc5940_restart_cycle();
}

// Any interrupt wakes it, and the tick comes every millisecond.
static void idle(void) {
  cli();
  bool quiet = !uart_available();
  if (quiet) {
    sei();  // It takes effect after the next instruction, so no byte slips in before the sleep.
    sleep_cpu();
  }
  sei();
}

int main(void) {
  pwm_init();
  ticks_init();
  inputs_reset();
  uart_begin(FIRMATA_BAUD);
  set_sleep_mode(SLEEP_MODE_IDLE);
  sleep_enable();
  sei();
  firmata_announce();
  for (;;) {
    if (uart_available()) {
      firmata_receive(uart_read());
      watchdog_feed();
    } else {
      watchdog_poll();
    }
    inputs_poll();
    bool busy = timed_outputs_poll();
    busy |= edges_poll();
    if (!busy) idle();
  }
}
