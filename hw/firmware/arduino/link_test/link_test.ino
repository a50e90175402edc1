// gridbench's link test for any board with an Arduino core, such as a Teensy, a Pico or an ESP32.
// Flash it and run `gridbench serial PORT`. It touches no pin. ../../link_test.h has the protocol.
#include <Arduino.h>

// To test another of the board's ports, name it here.
#define LINK Serial

const uint32_t HOME_BAUD = 57600;
const uint32_t SILENCE_MS = 1000;
const char NAME[] = "gridbench-link";

const uint8_t START_SYSEX = 0xF0, END_SYSEX = 0xF7, LINK_TEST = 0x01, FIRMWARE_QUERY = 0x79;
const uint8_t MODE_ECHO = 0, MODE_SEND = 1, MODE_RECEIVE = 2;
const uint8_t FRAMING_8N1 = 3, GO = 0x15, LONGEST_RUN = 32;

// Bytes move in blocks, because on native USB each write can become a packet of its own.
const uint8_t BLOCK = 64;
uint8_t outgoing[BLOCK], outgoingCount;

// The last two bytes heard and told.
uint8_t heard[2], told[2];
uint8_t run;
uint32_t owed;

void flushOutgoing() {
  if (outgoingCount) LINK.write(outgoing, outgoingCount);
  outgoingCount = 0;
}

void put(uint8_t value) {
  outgoing[outgoingCount++] = value;
  if (outgoingCount == BLOCK) flushOutgoing();
}

void push(uint8_t *pair, uint8_t value) {
  pair[0] = pair[1];
  pair[1] = value;
}

uint8_t patternAfter(const uint8_t *pair) {
  uint8_t mixed = pair[0] ^ pair[0] << 3;
  return mixed ^ mixed >> 2 ^ pair[1] ^ pair[1] >> 5;
}

void reportRun() {
  if (run) put(run);
  run = 0;
}

void take(uint8_t mode, uint8_t value) {
  if (mode == MODE_ECHO) {
    put(value);
  } else if (mode == MODE_RECEIVE) {
    if (value < 128) owed += value < 64 ? value : (value - 63) * 64;
  } else if (value != patternAfter(heard)) {
    reportRun();
    put(0x80 | value >> 4);
    put(0xC0 | (value & 0x0F));
  } else if (++run == LONGEST_RUN) {
    reportRun();
  }
  push(heard, value);
}

bool awaitGo() {
  for (uint32_t start = millis(); millis() - start < SILENCE_MS; yield()) {
    if (LINK.read() == GO) return true;
  }
  return false;
}

void runTest(uint8_t mode) {
  heard[0] = told[0] = run = owed = 0;
  heard[1] = told[1] = 1;
  put(GO);
  for (uint32_t activeAt = millis(); millis() - activeAt < SILENCE_MS; yield()) {
    int waiting = LINK.available();
    if (waiting || owed) activeAt = millis();
    else if (millis() != activeAt) reportRun();
    while (waiting-- > 0) {
      uint8_t value = LINK.read();
      if (value == END_SYSEX && heard[1] == FIRMWARE_QUERY && heard[0] == START_SYSEX) return;
      take(mode, value);
    }
    for (uint8_t count = 0; owed && count < BLOCK; count++, owed--) {
      push(told, patternAfter(told));
      put(told[1]);
    }
    flushOutgoing();
  }
}

// What the AVR core's divider makes of a rate. Other chips come close enough to the nominal one.
uint32_t actualBaud(uint32_t baud) {
#if defined(__AVR__) && !defined(USBCON)
  uint32_t steps = F_CPU / 8, divider = (2 * steps / baud + 1) / 2;
  if ((F_CPU == 16000000UL && baud == 57600) || divider > 4096) {
    steps /= 2;
    divider = (2 * steps / baud + 1) / 2;
  }
  divider = constrain(divider, 1, 4096);
  return (2 * steps / divider + 1) / 2;
#else
  return baud;
#endif
}

void switchTo(uint32_t baud) {
  flushOutgoing();
  LINK.flush();
  LINK.begin(baud);
}

void answerLinkTest(const uint8_t *request) {
  uint32_t baud = 0;
  for (uint8_t group = 4; group > 0; group--) baud = baud << 7 | request[group];
  if (request[0] > MODE_RECEIVE || baud == 0) return;
  baud = actualBaud(baud);
  put(START_SYSEX);
  put(LINK_TEST);
  put(request[0]);
  for (uint8_t group = 0; group < 4; group++) put(baud >> 7 * group & 0x7F);
  put(FRAMING_8N1);
  put(END_SYSEX);
  if (request[5] != FRAMING_8N1) return;
  switchTo(baud);
  if (awaitGo()) runTest(request[0]);
  switchTo(HOME_BAUD);
}

void answerFirmwareQuery() {
  put(START_SYSEX);
  put(FIRMWARE_QUERY);
  put(1);
  put(0);
  for (const char *letter = NAME; *letter; letter++) {
    put(*letter);
    put(0);
  }
  put(END_SYSEX);
}

void setup() { LINK.begin(HOME_BAUD); }

void loop() {
  static uint8_t sysex[7], length;
  static bool inSysex;
  int value = LINK.read();
  if (value < 0) return;
  if (value < 0x80) {
    if (length < sizeof sysex) sysex[length++] = value;
    else inSysex = false;
    return;
  }
  if (inSysex && value == END_SYSEX) {
    if (length == 1 && sysex[0] == FIRMWARE_QUERY) answerFirmwareQuery();
    if (length == 7 && sysex[0] == LINK_TEST) answerLinkTest(sysex + 1);
    flushOutgoing();
  }
  inSysex = value == START_SYSEX;
  length = 0;
}
