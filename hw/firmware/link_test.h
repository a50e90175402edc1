// The far end of the link benchmark. arduino/link_test/link_test.ino does the same on other boards.
//
// Request, a sysex: mode, baud rate (four groups), framing. Reply: the same, with what the UART
// really has. Framing is (data bits - 5) | parity << 2 | (stop bits - 1) << 4, where parity is 0
// for none, 1 for even and 2 for odd. Both ends then switch, the host sends 0x15, and the board
// returns it. From then on the line carries raw bytes:
//
//   0 echo     Each byte comes back.
//   1 send     The board reports what it got: n under 0x80 for n bytes that each followed from the
//              two before by the pattern's rule; 0x80 | high half, 0xC0 | low half for any other.
//   2 receive  The board sends the pattern. A byte n from the host asks for n more bytes if it is
//              under 64, and else for (n - 63) * 64.
//
// A firmware query (F0 79 F7) ends the test. So does a second of silence; the board then ignores
// all but that query, so that a host which was only held up cannot have its pattern obeyed.
#pragma once
#include <stdbool.h>
#include <stdint.h>

// Returns whether a query ended it, which is then still to be answered.
bool link_test_run(const uint8_t *request, uint8_t length);
