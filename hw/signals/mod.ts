// The public names for capture files, waveforms and bus decoders.
export type { CaptureAnalysis } from "./captures/analyse_capture.ts";
export { analyseCapture, readCapture } from "./captures/calls.ts";
export { analyseLive, type LiveAnalysis, type LiveOptions } from "./live/calls.ts";
export { analyseTrace } from "./waveform/analyse_trace.ts";
export type { PwmTiming } from "./waveform/analyser.ts";
export { type ChannelPeriods, listPeriods, type Period } from "./waveform/periods.ts";
export { toVcd } from "./waveform/to_vcd.ts";
export type { Span, Trace } from "./waveform/trace.ts";
export type { BusError, DecodedItem, Decoding, Traffic } from "./decoders/decoding.ts";
export { decodeI2c, type I2cDecoding, type I2cOptions, type I2cTransfer } from "./decoders/i2c.ts";
export { decodeSpi, type SpiDecoding, type SpiOptions, type SpiTransfer } from "./decoders/spi.ts";
export { decodeUart, type UartDecoding, type UartOptions } from "./decoders/uart.ts";
export {
  decodeWs2812,
  type Ws2812Decoding,
  type Ws2812Frame,
  type Ws2812Options,
} from "./decoders/ws2812.ts";
