// Hardware PWM. It starts at the Arduino core's frequencies: 976.563 Hz on pins 5 and 6, else
// 490.196 Hz, with levels from 0 to 255.
#pragma once
#include <stdbool.h>
#include <stdint.h>

void pwm_init(void);
// Gives the pin's timer its starting set-up again.
void pwm_reset_timer(uint8_t pin);
// SYSEX_PWM_TIMER: a pin, its timer's clock-select bits, and the top count (three groups). The
// timer counts up and down, and levels then go from 0 to the top. Timer 0 keeps the time, and
// cannot be set. Timer 2 with a top under 255 has no PWM on pin 11.
void pwm_run(const uint8_t *request, uint8_t length);
bool pwm_capable(uint8_t pin);
uint16_t pwm_top(uint8_t pin);
// 0 and the top hold the pin low and high.
void pwm_write(uint8_t pin, uint16_t level);
