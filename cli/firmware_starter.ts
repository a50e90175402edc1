// The files of `init --firmware`.

export const FIRMWARE_FILES: Record<string, string> = {
  "dimmer/dimmer.ino": `\
// A lamp on pin 9. A number from 0 to 255 on the serial port sets it, and a button from pin 2 to
// ground turns it off.
const int LAMP = 9, BUTTON = 2;

void setLamp(int level) {
  analogWrite(LAMP, level);
  Serial.print("level ");
  Serial.println(level);
}

void setup() {
  pinMode(BUTTON, INPUT_PULLUP);
  Serial.begin(115200);
  Serial.println("ready");
}

void loop() {
  int next = Serial.peek();  // -1 while nothing has come.
  if (isDigit(next)) {
    long level = Serial.parseInt();
    setLamp(min(level, 255));
  } else if (next >= 0) {
    Serial.read();
  }
  if (digitalRead(BUTTON) == LOW) {
    setLamp(0);
    while (digitalRead(BUTTON) == LOW) {}
  }
}
`,
  "dimmer_test.ts": `\
// Tests of the sketch, on an emulated Uno. Build it first with make, or name the .elf file that
// the Arduino IDE or PlatformIO has built.
import { expect, scenario } from "gridbench";

const FIRMWARE = "build/dimmer.elf";

scenario("a number on the serial port sets the lamp", async (bench) => {
  const uno = await bench.firmware(FIRMWARE);
  await uno.serial.expect("ready");
  await uno.serial.send("64\\n");
  await uno.serial.expect("level 64");

  const wave = await uno.capture(9, "100ms");
  bench.measure("duty", wave.duty, { near: 64 / 255, within: "1%" });
  bench.measure("stack headroom", uno.stackHeadroom, { min: 200, unit: "B" });
});

scenario("the button turns the lamp off", async (bench) => {
  const uno = await bench.firmware(FIRMWARE);
  await uno.serial.send("255\\n");
  await uno.pin(9).edge("rising");

  await uno.pin(2).drive([[false, "20ms"], [true, "20ms"]]);
  await uno.serial.expect("level 0");
  expect(uno.pin(9).level).toBe(false);
});
`,
  "Makefile": `\
# Builds the sketch for an Uno, with Debian's or Ubuntu's packages:
#   sudo apt install make gcc-avr avr-libc arduino-core-avr
# Unlike the Arduino IDE, it needs each function to be declared before it is used.
SKETCH = dimmer
# Any of EEPROM, SoftwareSerial, SPI and Wire.
LIBRARIES =

ARDUINO = /usr/share/arduino/hardware/arduino/avr
FOLDERS = $(SKETCH) $(ARDUINO)/cores/arduino $(ARDUINO)/variants/standard \\
  $(foreach name,$(LIBRARIES),$(ARDUINO)/libraries/$(name)/src $(ARDUINO)/libraries/$(name)/src/utility)
SOURCES = $(wildcard $(foreach folder,$(FOLDERS),$(folder)/*.c $(folder)/*.cpp $(folder)/*.S))
OBJECTS = $(patsubst %,build/%.o,$(notdir $(SOURCES)))
CORE = $(filter-out $(patsubst $(SKETCH)/%,build/%.o,$(SOURCES)),$(OBJECTS))
# Debian's avr-gcc lacks DECIMAL_DIG in C++, which the core's String needs.
FLAGS = -mmcu=atmega328p -DF_CPU=16000000L -DARDUINO=10819 -DARDUINO_AVR_UNO -DARDUINO_ARCH_AVR \\
  -DDECIMAL_DIG=__DECIMAL_DIG__ -Os -g -ffunction-sections -fdata-sections $(FOLDERS:%=-I%)
CXX = avr-g++ $(FLAGS) -std=gnu++11 -fpermissive -fno-exceptions -fno-threadsafe-statics
VPATH = $(FOLDERS)

build/$(SKETCH).elf: build/$(SKETCH).ino.o $(filter-out $(CORE),$(OBJECTS)) build/core.a
\tavr-gcc -mmcu=atmega328p -Wl,--gc-sections $^ -lm -o $@
\tavr-objcopy -O ihex -R .eeprom $@ build/$(SKETCH).hex

build/core.a: $(CORE)
\t@avr-ar rcs $@ $^

build/%.ino.o: %.ino $(wildcard $(SKETCH)/*.h) | build
\t@$(CXX) -x c++ -include Arduino.h -c $< -o $@
build/%.cpp.o: %.cpp $(wildcard $(SKETCH)/*.h) | build
\t@$(CXX) -c $< -o $@
build/%.c.o: %.c $(wildcard $(SKETCH)/*.h) | build
\t@avr-gcc $(FLAGS) -std=gnu11 -c $< -o $@
build/%.S.o: %.S | build
\t@avr-gcc $(FLAGS) -c $< -o $@

build:
\t@mkdir build && echo '*' > build/.gitignore
`,
  ".gitignore": "node_modules/\n",
  ".github/workflows/firmware.yml": `\
# Builds the sketch and tests it on every push. gridbench must be a dependency in package.json.
name: firmware
on: [push, pull_request]
jobs:
  test:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: sudo apt-get update && sudo apt-get install -y make gcc-avr avr-libc arduino-core-avr
      - run: npm install
      - run: make
      - run: npx gridbench test
      # A failed scenario leaves its pins as a VCD file, and its serial lines in the report.
      - if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: gridbench
          path: .gridbench/
          include-hidden-files: true
`,
};
