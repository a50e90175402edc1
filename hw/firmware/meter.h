// A PWM meter on pin 8, by timer 1's input capture. Times are in CPU cycles of 62.5 ns.
//
// While it runs the board does nothing else, and its interrupts are off, so that it can follow a
// pulse of 2 us. PWM on timers 0 and 2 goes on. Any byte but a heartbeat ends the run and is then
// obeyed, and a host that falls silent still trips the watchdog.
#pragma once
#include <stdint.h>

// SYSEX_METER. Every number has five groups, and times count up to 0 at the end, modulo 2^32. The
// request is one of:
//   nothing                       only asks whether there is a meter
//   a duration                    gives the times of the first 36 edges
//   a duration, and five widths   gives statistics. The widths are the usual period, the longest
//                                 that is no pause, the shortest that is not cut short, and the
//                                 narrowest high and low pulse that are no glitch
// The reply begins with a byte:
//   0 done          then the pin's first level, the count of edges, and their times or `struct tally`
//   1 missed        an edge came before the last one had been dealt with
//   2 interrupted   by a byte from the host, or by the watchdog
//   3 busy          timer 1, a TLC5940, a timed output or the timestamps are in use
void meter_run(const uint8_t *request, uint8_t length);
