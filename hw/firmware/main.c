// gridbench's firmware for the ATmega328P at 16 MHz: a Firmata device with a link test.
#include <avr/interrupt.h>

#include "firmata.h"
#include "pwm.h"
#include "ticks.h"
#include "uart.h"

int main(void) {
  pwm_init();
  ticks_init();
  uart_begin(FIRMATA_BAUD);
  sei();
  firmata_announce();
  for (;;) {
    if (uart_available()) firmata_receive(uart_read());
  }
}
