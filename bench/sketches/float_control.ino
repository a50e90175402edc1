// A control loop: float arithmetic without a pause, under an interrupt at 10 kHz.
#include <Arduino.h>

volatile uint16_t ticks;
float level, integral;

ISR(TIMER1_COMPA_vect) {
  if (++ticks % 1000 == 0) PINB = _BV(5);
}

void setup() {
  pinMode(13, OUTPUT);
  TCCR1A = 0;
  TCCR1B = _BV(WGM12) | _BV(CS10);
  OCR1A = F_CPU / 10000 - 1;
  TIMSK1 = _BV(OCIE1A);
}

void loop() {
  float error = sin(ticks * 0.001) - level;
  integral += error * 0.01;
  level += (0.8 * error + 0.1 * integral) / (1 + sqrt(fabs(level)));
}
