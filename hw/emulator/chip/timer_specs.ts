// The three timers' registers, vectors, pins and waveform modes, from the ATmega328P's datasheet.

export interface Waveform {
  /** "normal" includes clear-on-compare; the last two count up and then down. */
  readonly kind: "normal" | "fast" | "phase" | "phase and frequency";
  readonly top: number | "OCRA" | "ICR";
}

export interface TimerSpec {
  readonly max: number;
  /** TCCRB follows it. */
  readonly TCCRA: number;
  /** The register that holds the force-compare bits. */
  readonly FOC: number;
  readonly TCNT: number;
  readonly OCR: readonly [a: number, b: number];
  readonly ICR?: number;
  readonly TIMSK: number;
  readonly TIFR: number;
  /** Compare match A. Match B and overflow follow it, and input capture comes before it. */
  readonly vector: number;
  readonly outputPins: readonly [a: number, b: number];
  readonly clockPin?: number;
  /** The bit of PRR that stops it. */
  readonly powerBit: number;
  /** Whether it goes on in power-save and extended standby. */
  readonly runsInPowerSave?: boolean;
  /** By the clock-select bits. Past the list's end, the clock is the pin's falling or rising edge. */
  readonly dividers: readonly number[];
  /** By the WGM bits. Reserved values count as normal. */
  readonly waveforms: readonly Waveform[];
}

function waveforms(...rows: [Waveform["kind"], Waveform["top"]][]): Waveform[] {
  return rows.map(([kind, top]) => ({ kind, top }));
}

const WAVEFORMS_8_BIT = waveforms(
  ["normal", 0xff],
  ["phase", 0xff],
  ["normal", "OCRA"],
  ["fast", 0xff],
  ["normal", 0xff],
  ["phase", "OCRA"],
  ["normal", 0xff],
  ["fast", "OCRA"],
);

const WAVEFORMS_16_BIT = waveforms(
  ["normal", 0xffff],
  ["phase", 0xff],
  ["phase", 0x1ff],
  ["phase", 0x3ff],
  ["normal", "OCRA"],
  ["fast", 0xff],
  ["fast", 0x1ff],
  ["fast", 0x3ff],
  ["phase and frequency", "ICR"],
  ["phase and frequency", "OCRA"],
  ["phase", "ICR"],
  ["phase", "OCRA"],
  ["normal", "ICR"],
  ["normal", 0xffff],
  ["fast", "ICR"],
  ["fast", "OCRA"],
);

export const CAPTURE_PIN = 8;
/** The power reduction register. */
export const PRR = 0x64;

export const TIMERS: readonly TimerSpec[] = [{
  max: 0xff,
  TCCRA: 0x44,
  FOC: 0x45,
  TCNT: 0x46,
  OCR: [0x47, 0x48],
  TIMSK: 0x6e,
  TIFR: 0x35,
  vector: 14,
  outputPins: [6, 5],
  clockPin: 4,
  powerBit: 0x20,
  dividers: [0, 1, 8, 64, 256, 1024],
  waveforms: WAVEFORMS_8_BIT,
}, {
  max: 0xffff,
  TCCRA: 0x80,
  FOC: 0x82,
  TCNT: 0x84,
  OCR: [0x88, 0x8a],
  ICR: 0x86,
  TIMSK: 0x6f,
  TIFR: 0x36,
  vector: 11,
  outputPins: [9, 10],
  clockPin: 5,
  powerBit: 0x08,
  dividers: [0, 1, 8, 64, 256, 1024],
  waveforms: WAVEFORMS_16_BIT,
}, {
  max: 0xff,
  TCCRA: 0xb0,
  FOC: 0xb1,
  TCNT: 0xb2,
  OCR: [0xb3, 0xb4],
  TIMSK: 0x70,
  TIFR: 0x37,
  vector: 7,
  outputPins: [11, 3],
  powerBit: 0x40,
  runsInPowerSave: true,
  dividers: [0, 1, 8, 32, 64, 128, 256, 1024],
  waveforms: WAVEFORMS_8_BIT,
}];
