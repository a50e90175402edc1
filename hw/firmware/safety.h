// The safe state of the whole board, and the watchdog that enters it when the host falls silent.
#pragma once
#include <stdint.h>

void safety_all_off(void);

// SYSEX_WATCHDOG: the longest silence in milliseconds (two groups), or 0 for no watchdog. It
// replies 0 on the next heartbeat, which proves that they come, and 1 whenever it has tripped.
// After a trip it rests until a heartbeat, so it does not disturb another Firmata client.
void watchdog_run(const uint8_t *request, uint8_t length);
void watchdog_disarm(void);
// Any byte from the host feeds it.
void watchdog_feed(void);
void watchdog_hear_heartbeat(void);
void watchdog_poll(void);
// For code that cannot poll it: the longest silence in ticks, or 0, and what to call after that.
uint16_t watchdog_patience(void);
void watchdog_trip(void);
