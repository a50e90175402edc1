// The public names for capture files, waveforms and bus decoders.
export type { CaptureAnalysis } from "./captures/analyse_capture.ts";
export { analyseCapture, readCapture } from "./captures/calls.ts";
export type { Watching } from "./captures/capture_file.ts";
export type { CaptureFormat } from "./captures/reader.ts";
export type { CaptureOptions } from "./captures/stream_capture.ts";
export type { Thresholds, ThresholdSource, UsedThresholds } from "./captures/threshold.ts";
export { analyseLive, type LiveAnalysis, type LiveOptions } from "./live/calls.ts";
export {
  analyseTrace,
  type AnalysisOptions,
  type ChannelTiming,
} from "./waveform/analyse_trace.ts";
export type { PwmTiming } from "./waveform/analyser.ts";
export { type ChannelPeriods, listPeriods, type Period } from "./waveform/periods.ts";
export type { Spread } from "./waveform/running_stats.ts";
export { toVcd } from "./waveform/to_vcd.ts";
export type { Span, Trace, TraceChannel } from "./waveform/trace.ts";
export type { BusError, DecodedItem, Decoding, Traffic } from "./decoders/decoding.ts";
export {
  decodeI2c,
  type I2cByte,
  type I2cDecoding,
  type I2cOptions,
  type I2cTransfer,
} from "./decoders/i2c.ts";
export type { LineName } from "./decoders/lines.ts";
export {
  decodeSpi,
  type SpiDecoding,
  type SpiOptions,
  type SpiTransfer,
  type SpiWord,
} from "./decoders/spi.ts";
export { decodeUart, type UartDecoding, type UartOptions } from "./decoders/uart.ts";
export {
  decodeWs2812,
  type TimeRange,
  type Ws2812Decoding,
  type Ws2812Frame,
  type Ws2812Options,
} from "./decoders/ws2812.ts";
