// Servo pulses at 50 Hz on any pin. They take timer 1, and with it the PWM of pins 9 and 10.
#pragma once
#include <stdbool.h>
#include <stdint.h>

#define SERVO_MIN_US 544
#define SERVO_MAX_US 2400

// False when all slots are taken.
bool servo_attach(uint8_t pin, uint16_t min_us, uint16_t max_us);
void servo_detach(uint8_t pin);
bool servo_holds_timer_of(uint8_t pin);
// As in the Arduino library, a value below SERVO_MIN_US is an angle and any other is microseconds.
void servo_write(uint8_t pin, uint16_t value);
