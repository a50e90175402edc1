// An Arduino on simavr behind a pseudo-terminal, in real time. Opening the terminal resets it, as
// DTR does. Usage: simavr_board CHIP BOOTLOADER.hex [SKETCH.hex [PERIOD HIGH]]
// The last two are the cycles of a signal on pin 8, whose edges are not printed.
// It prints the terminal's path, and then each edge on ports B and D, as "D7 1". It ends with stdin.
#define _GNU_SOURCE
#include <asm/termbits.h>
#include <fcntl.h>
#include <poll.h>
#include <simavr/avr_ioport.h>
#include <simavr/avr_uart.h>
#include <simavr/sim_avr.h>
#include <simavr/sim_hex.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/inotify.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#include "simavr_signal.h"

enum { HZ = 16000000, UCSR0A = 0xC0, U2X0 = 2, UBRR0L = 0xC4, UBRR0H = 0xC5, QUEUE = 4096 };

static avr_t *avr;
static int terminal;
static uint64_t host_baud, reset_wall, reset_cycle, line_free;
// A byte reaches the chip no earlier after the reset than it came, even if the chip lags behind.
// Once the chip has spoken its start is over, and any lag is forgotten so that it cannot pile up.
static int has_spoken;
static struct { uint8_t byte; uint64_t cycle; } queue[QUEUE];
static unsigned queued, taken;

static uint64_t wall_cycles(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * (uint64_t)HZ + now.tv_nsec * 16 / 1000;
}

static int rates_agree(void) {
  double divisor = (avr->data[UBRR0H] << 8 | avr->data[UBRR0L]) + 1;
  double ratio = HZ / divisor / (avr->data[UCSR0A] & U2X0 ? 8 : 16) / host_baud;
  return ratio > 0.95 && ratio < 1.05;
}

static void transmit(avr_irq_t *irq, uint32_t value, void *unused) {
  has_spoken = 1;
  uint8_t byte = rates_agree() ? value : 0x80;
  if (write(terminal, &byte, 1) < 0) return;  // Nobody reads, so it is lost.
}

static void print_edge(avr_irq_t *irq, uint32_t value, void *port) {
  if (!irq->value != !value) printf("%s%d %d\n", (char *)port, irq->irq, !!value);
}

static void no_sleep(avr_t *unused, avr_cycle_count_t cycles) {}
static void no_log(avr_t *unused, const int level, const char *format, va_list values) {}

// Returns the address at which the file starts.
static uint32_t load(const char *path) {
  ihex_chunk_p chunks;
  int count = read_ihex_chunks(path, &chunks);
  if (count <= 0) exit(1);
  for (int i = 0; i < count; i++) avr_loadcode(avr, chunks[i].data, chunks[i].size, chunks[i].baseaddr);
  return chunks[0].baseaddr;
}

static void reset(void) {
  avr_reset(avr);
  avr_regbit_set(avr, avr->reset_flags.extrf);
  reset_wall = wall_cycles();
  reset_cycle = line_free = avr->cycle;
  taken = queued;
  has_spoken = 0;
  puts("reset");
}

int main(int count, char **words) {
  setlinebuf(stdout);
  avr_global_logger_set(no_log);
  avr = avr_make_mcu_by_name(words[1]);
  avr_init(avr);
  avr->frequency = HZ;
  avr->sleep = no_sleep;
  avr->reset_pc = load(words[2]);
  if (count > 3) load(words[3]);
  avr->codeend = avr->flashend;
  uint32_t flags = 0;
  avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &flags);
  avr_irq_t *uart = avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), 0);
  avr_irq_register_notify(uart + UART_IRQ_OUTPUT, transmit, NULL);
  int has_signal = count > 5;
  if (has_signal) signal_connect(avr, atoi(words[4]), atoi(words[5]));
  for (int bit = 0; bit < 8; bit++) {
    avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_IOPORT_GETIRQ('D'), bit), print_edge, "D");
    if (bit == 0 && has_signal) continue;
    avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_IOPORT_GETIRQ('B'), bit), print_edge, "B");
  }

  terminal = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
  if (grantpt(terminal) || unlockpt(terminal)) return 1;
  // Held open, so that the terminal does not hang up between two clients.
  if (open(ptsname(terminal), O_RDWR | O_NOCTTY) < 0) return 1;
  struct termios2 line;
  ioctl(terminal, TCGETS2, &line);
  line.c_iflag = line.c_oflag = line.c_lflag = 0;
  ioctl(terminal, TCSETS2, &line);
  int openings = inotify_init1(IN_NONBLOCK);
  inotify_add_watch(openings, ptsname(terminal), IN_OPEN);
  puts(ptsname(terminal));

  for (int ahead = 1;;) {
    struct pollfd waits[] = {{0, POLLIN}, {openings, POLLIN}, {terminal, POLLIN}};
    poll(waits, 3, reset_wall ? ahead : -1);
    if (waits[0].revents) return 0;
    uint8_t bytes[256];
    if (read(openings, bytes, sizeof bytes) > 0) reset();
    ioctl(terminal, TCGETS2, &line);
    host_baud = line.c_ospeed;
    int length = read(terminal, bytes, sizeof bytes);
    uint64_t now = reset_cycle + wall_cycles() - reset_wall;
    if (has_spoken && now > avr->cycle + HZ / 500) {
      reset_wall += now - (avr->cycle + HZ / 500);
      now = avr->cycle + HZ / 500;
    }
    for (int i = 0; i < length; i++, queued++) {
      line_free = (line_free > now ? line_free : now) + 11 * HZ / host_baud;
      queue[queued % QUEUE].byte = bytes[i];
      queue[queued % QUEUE].cycle = line_free;
    }
    ahead = now < avr->cycle + HZ / 500;
    for (uint64_t end = ahead ? now : avr->cycle + HZ / 500; avr->cycle < end;) {
      if (avr_run(avr) >= cpu_Done) avr->cycle = end;
      signal_update(avr);
      if (taken == queued || queue[taken % QUEUE].cycle > avr->cycle) continue;
      uint8_t byte = queue[taken++ % QUEUE].byte;
      avr_raise_irq(uart + UART_IRQ_INPUT, rates_agree() ? byte : UART_INPUT_FE);
    }
  }
}
