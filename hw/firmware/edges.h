// Timestamps of the edges on up to six pins, outputs too, in the clock's counts of 4 us.
#pragma once
#include <stdbool.h>
#include <stdint.h>

// SYSEX_EDGES: a duration in counts (four groups), then the pins; with none, it only stops.
// The replies begin with their kind:
//   0 started   the levels, a bit for each pin in the order given
//   1 records   each is (counts since the last << number of pins | levels), six bits a byte, the
//               lowest first, with 0x40 set in all but its last byte
//   2 ended     0 in time, 1 because edges came too fast, 2 because an LED frame masked them
void edges_run(const uint8_t *request, uint8_t length);
// Returns whether more work is waiting.
bool edges_poll(void);
void edges_stop(void);
bool edges_recording(void);
// The memory of the timestamps, which is free while they are not recording.
#define EDGES_MEMORY_BYTES 160
void *edges_memory(void);
// Interrupts have been off for long, so a waiting edge has lost its time.
void edges_note_masking(void);
