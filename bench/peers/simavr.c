// Usage: simavr FILE.hex SECONDS…  Runs an Uno for each stretch in turn, and prints the processor
// time of each.
#include <simavr/avr_uart.h>
#include <simavr/sim_avr.h>
#include <simavr/sim_hex.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

int main(int count, char **arguments) {
  if (count < 3) return 2;
  uint32_t size, first, uart_flags = 0;
  uint8_t *program = read_ihex_file(arguments[1], &size, &first);
  avr_t *avr = avr_make_mcu_by_name("atmega328p");
  if (!program || !avr) return 1;
  avr_init(avr);
  avr->frequency = 16000000;
  avr_loadcode(avr, program, size, first);
  // By default it prints what the firmware sends, and sleeps when the firmware polls the UART.
  avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &uart_flags);
  for (int stretch = 2; stretch < count; stretch++) {
    clock_t start = clock();
    avr_cycle_count_t end = avr->cycle + atof(arguments[stretch]) * avr->frequency;
    while (avr->cycle < end) {
      int state = avr_run(avr);
      if (state == cpu_Done || state == cpu_Crashed) return 1;
    }
    printf("%f\n", (double)(clock() - start) / CLOCKS_PER_SEC);
  }
}
