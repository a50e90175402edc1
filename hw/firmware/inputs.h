// Firmata's reports of digital ports (on each change) and of analog channels (at an interval).
#pragma once
#include <stdbool.h>
#include <stdint.h>

void inputs_report_port(uint8_t port, bool on);
void inputs_report_analog(uint8_t channel, bool on);
void inputs_set_interval(uint16_t ms);
// Reports nothing, with the starting interval.
void inputs_reset(void);
void inputs_poll(void);
