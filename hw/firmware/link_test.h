// The far end of the link benchmark. A request is a mode and a baud rate (four groups); the reply
// is the mode and the rate that the UART really has. From then on the line carries raw bytes at
// that rate, until it has been silent for 250 ms.
#pragma once
#include <stdint.h>

void link_test_run(const uint8_t *request, uint8_t length);
