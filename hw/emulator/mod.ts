// The public names for testing firmware. Nothing here loads the emulator itself.
export type { Crash } from "./crash.ts";
export type {
  Connection,
  Firmware,
  FirmwareEvents,
  SoftSerialOptions,
} from "./harness/firmware.ts";
export type { I2cDevice } from "./harness/i2c_bus.ts";
export type { FirmwareOptions } from "./harness/open_firmware.ts";
export type { FirmwarePin, PinName } from "./harness/pin.ts";
export type { FirmwareSerial } from "./harness/serial.ts";
export type { SpiDevice } from "./harness/spi_device.ts";
export type { SerialLine } from "./harness/transcript.ts";
export { type HcSr04, hcSr04, type HcSr04Options } from "./parts/hc_sr04.ts";
export {
  type RegisterMap,
  registerMap,
  type RegisterMapOptions,
  type RegisterValue,
} from "./parts/register_map.ts";
export { type Ssd1306, ssd1306, type Ssd1306Options } from "./parts/ssd1306.ts";
export type { Reset } from "./uno.ts";
