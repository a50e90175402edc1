// Prints the rate at which a terminal's bytes are taken, unchecked, by a reader that never sleeps.
// Takes PATH SECONDS. On some machines this is far faster than read_only.py.
#include <fcntl.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec / 1e9;
}

int main(int count, char **arguments) {
  if (count != 3) return 2;
  static char buffer[65536];
  int port = open(arguments[1], O_RDONLY | O_NOCTTY), waiting;
  double seconds = atof(arguments[2]), start = now(), elapsed, bytes = 0;
  while ((elapsed = now() - start) < seconds) {
    if (ioctl(port, FIONREAD, &waiting) < 0) {
      perror(arguments[1]);
      return 1;
    }
    if (waiting > 0) bytes += read(port, buffer, sizeof buffer);
    else sched_yield();
  }
  printf("%f\n", bytes / elapsed);
}
