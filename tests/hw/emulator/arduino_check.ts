// Arduino's own examples, and sketches of ours, each in a scenario as a user would write it.
import { expect, hcSr04, registerMap, scenario, ssd1306 } from "gridbench";
import { Bench } from "../../../runner/bench.ts";
import { arduino, buildExample, buildSketch } from "../../support/arduino.ts";
import { cli, scratchFolder } from "../../support/cli.ts";
import { testWith, tool } from "../../support/tools.ts";
import { runProgram } from "../../../bench/support/processes.ts";

const PING = `
void setup() { Serial.begin(9600); pinMode(4, OUTPUT); }
void loop() {
  digitalWrite(4, HIGH); delayMicroseconds(10); digitalWrite(4, LOW);
  Serial.println((pulseIn(5, HIGH) + 29) / 58);
  delay(60);
}`;
const DISPLAY = `#include <Wire.h>
static unsigned frames;
void send(const char *bytes, int count) {
  Wire.beginTransmission(0x3c); Wire.write(bytes, count); Wire.endTransmission();
}
void setup() { Wire.begin(); Wire.setClock(400000); send("\\0\\x8d\\x14\\xa1\\xc8\\xaf", 6); }
void loop() { send("\\x40\\x01\\x02", 3); if (++frames == 2) for (;;) delay(frames); }`;

testWith(
  [...arduino, tool("make")],
  "the firmware starter builds, and passes its tests",
  async () => {
    const cwd = scratchFolder();
    expect((await cli(["init", "--firmware"], { cwd })).stdout).toContain("firmware.yml");
    await runProgram("make", ["LIBRARIES=Wire"], cwd);
    const { code, stdout } = await cli(["test"], { cwd });
    expect([code, stdout]).toEqual([0, expect.stringContaining("2 passed")]);

    // A digit may arrive at any point of the sketch's loop.
    const bench = new Bench({ seed: 1, device: "uno" });
    try {
      const uno = await bench.firmware(`${cwd}/build/dimmer.elf`);
      await uno.serial.expect("ready");
      for (let level = 100; level < 200; level++) {
        await uno.sleep(level * 1e-6);
        await uno.serial.send(`${level}\n`);
        expect(await uno.serial.readLine()).toBe(`level ${level}`);
      }
    } finally {
      await bench.close();
    }
  },
);

// Without the tools, the test above has said what to install.
if (arduino.every(({ met }) => met)) {
  scenario("SoftwareSerialExample carries text both ways", async (bench) => {
    const uno = await bench.firmware(await buildExample("SoftwareSerial", "SoftwareSerialExample"));
    const soft = uno.softSerial({ rx: 10, tx: 11, baud: 4800 });
    await uno.serial.expect("Goodnight moon!");
    await soft.expect("Hello, world?");
    await uno.sleep("5ms");
    await soft.send("up\n");
    await uno.serial.expect("up");
    await uno.serial.send("do\n");
    await soft.expect("do");
  });

  scenario("SFRRanger_reader asks for a range, and prints it", async (bench) => {
    const uno = await bench.firmware(await buildExample("Wire", "SFRRanger_reader"));
    const ranger = registerMap({ 2: 0x01, 3: 0x2c });
    uno.i2c(112, ranger);
    await uno.serial.expect("300");
    expect(ranger.get(0)).toBe(0x50);
  });

  scenario("master_writer writes at 100 kHz", async (bench) => {
    const uno = await bench.firmware(await buildExample("Wire", "master_writer"));
    const heard = [];
    uno.i2c(8, { write: (bytes) => heard.push(new TextDecoder().decode(bytes)) });
    const { edges } = (await uno.trace("A5", "600ms")).channels[0];
    expect(heard).toEqual(["x is \0", "x is \x01"]);
    bench.measure("clock", 1 / (edges[5] - edges[3]), { near: 100_000, within: 0.01 });
  });

  scenario("i2c_scanner finds just what is there", async (bench) => {
    const uno = await bench.firmware(await buildExample("Wire", "i2c_scanner"));
    for (const address of [0x3c, 0x68]) uno.i2c(address, registerMap());
    await uno.serial.expect("done");
    expect(uno.serial.toText().match(/0x\w+/g)).toEqual(["0x3C", "0x68"]);
  });

  scenario("DigitalPotControl steps its first channel", async (bench) => {
    const uno = await bench.firmware(await buildExample("SPI", "DigitalPotControl"));
    const heard = [];
    uno.spi(10, { mode: 0, write: (bytes) => heard.push([...bytes]) });
    await bench.sleep("700ms");
    expect(heard).toEqual([[0, 0], [0, 1], [0, 2]]);
  });

  scenario("eeprom_read prints the image that it was given", async (bench) => {
    const uno = await bench.firmware(await buildExample("EEPROM", "eeprom_read"), { eeprom: [7] });
    await uno.serial.expect("0\t7");
    await uno.serial.expect("1\t255");
    expect(uno.memory("value")[0]).toBe(255);
  });

  scenario("eeprom_write logs the voltage on A0", async (bench) => {
    const uno = await bench.firmware(await buildExample("EEPROM", "eeprom_write"));
    for (const volts of [1.25, 2.5]) {
      uno.pin("A0").setVolts(volts);
      await bench.sleep("90ms");
    }
    expect([...uno.eeprom.slice(0, 3)]).toEqual([256 / 4, 512 / 4, 0xff]);
  });

  scenario("pulseIn reads an HC-SR04", async (bench) => {
    const uno = await bench.firmware(await buildSketch(PING));
    hcSr04(uno, { trigger: 4, echo: 5, centimetres: 100 });
    for (const n of [1, 2, 3]) {
      // The timer's interrupt takes about 0.6% of the time from pulseIn's loop.
      bench.measure(`echo ${n}`, Number(await uno.serial.readLine()), { min: 99, max: 100 });
    }
  });

  scenario("a sketch draws on an SSD1306", async (bench) => {
    const uno = await bench.firmware(await buildSketch(DISPLAY));
    const display = ssd1306();
    uno.i2c(0x3c, display);
    await bench.sleep("5ms");
    expect(display.toText().split("\n")[1].slice(0, 6)).toBe("│▀▄▀▄ ");
    expect([...uno.memory("frames")]).toEqual([2, 0]);
  });
}
