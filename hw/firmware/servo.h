// Servo pulses at 50 Hz on any pin, timed by timer 1.
#pragma once
#include <stdbool.h>
#include <stdint.h>

#define SERVO_MIN_US 544
#define SERVO_MAX_US 2400

// False when all slots are taken.
bool servo_attach(uint8_t pin, uint16_t min_us, uint16_t max_us);
void servo_detach(uint8_t pin);
// As in the Arduino library, a value below SERVO_MIN_US is an angle and any other is microseconds.
void servo_write(uint8_t pin, uint16_t value);
// Ends its pulses. One that has begun keeps its width, as a short one would jerk the servo.
void servo_rest(uint8_t pin);
// Microseconds until the next pulse, and 0 during one. Only with interrupts off.
uint16_t servo_gap_us(void);
