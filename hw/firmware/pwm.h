// Hardware PWM at the Arduino core's frequencies: 976.563 Hz on pins 5 and 6, else 490.196 Hz.
#pragma once
#include <stdbool.h>
#include <stdint.h>

void pwm_init(void);
// Takes timer 1 back from the servos.
void pwm_init_timer1(void);
bool pwm_capable(uint8_t pin);
// 0 and 255 hold the pin low and high.
void pwm_write(uint8_t pin, uint8_t level);
