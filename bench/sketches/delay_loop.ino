// The usual first sketch. It spends its life in delay(), which reads timer 0 over and over.
#include <Arduino.h>

void setup() {
  pinMode(13, OUTPUT);
}

void loop() {
  digitalWrite(13, !digitalRead(13));
  delay(100);
}
