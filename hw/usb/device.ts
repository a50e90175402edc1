// What the USB benchmark needs of a device, whichever system reaches it.
import type { Clock } from "../links/clock.ts";

/** What a device says about itself. A field is null where it says nothing. */
export interface PortInfo {
  /** Where the system has it, such as "/dev/ttyACM0" or "COM3". */
  readonly path: string;
  /** Four lower-case hexadecimal digits. */
  readonly vendorId: string | null;
  /** Four lower-case hexadecimal digits. */
  readonly productId: string | null;
  /** The maker's name, in the device's own words. */
  readonly manufacturer: string | null;
  /** The product's name, in the device's own words. */
  readonly name: string | null;
  /** Tells two devices of one model apart. */
  readonly serialNumber: string | null;
}

/** A serial port that `listPorts` found. */
export interface SerialPortInfo extends PortInfo {
  /** A path that stays the same when the device is plugged in again. */
  readonly stablePath: string | null;
}

/** The bus's rate: 1.5 Mbit/s, 12 Mbit/s, 480 Mbit/s, or 5 Gbit/s and more. */
export type UsbSpeed = "low" | "full" | "high" | "super";

/** A USB device that `listPorts` found. */
export interface UsbDeviceInfo extends PortInfo {
  /** At which it is connected now, which a hub or cable may hold down. */
  readonly speed: UsbSpeed | null;
}

export interface Endpoint {
  /** With `IN` set for one that sends to the host. */
  readonly address: number;
  readonly packetSize: number;
}

export const IN = 0x80;

/** One alternate setting of an interface, with its bulk endpoints alone. */
export interface BulkInterface {
  readonly number: number;
  readonly alternate: number;
  readonly classCode: number;
  readonly endpoints: readonly Endpoint[];
}

export interface Transfer {
  readonly address: number;
  /** What to send, or the room to receive into. */
  readonly buffer: Uint8Array<ArrayBuffer>;
}

export interface Completion {
  readonly transfer: Transfer;
  /** The bytes that moved, also where the transfer failed. */
  readonly length: number;
  readonly status: "done" | "stalled" | "cancelled" | "unplugged" | "overflow" | "bus error";
}

export interface BulkDevice {
  readonly clock: Clock;
  readonly interfaces: readonly BulkInterface[];
  /** How many transfers can wait on one endpoint. */
  readonly deepestQueue: number;
  /** With `detach`, takes the interface from a kernel driver until `close`. */
  claim(setting: BulkInterface, detach: boolean): Promise<void>;
  /** Each transfer ends in one completion, and those of one endpoint come in order. */
  submit(transfer: Transfer): void;
  /** Waits briefly for completions, and may return none. */
  completions(): Promise<Completion[]>;
  cancelAll(): void;
  clearHalt(address: number): Promise<void>;
  close(): Promise<void>;
}

/** A device that can be opened. `timeout` is for a system that cannot cancel a transfer. */
export interface FoundDevice {
  readonly info: UsbDeviceInfo;
  open(timeoutSeconds: number): Promise<BulkDevice>;
}

export function hex(value: number, digits: number): string {
  return value.toString(16).padStart(digits, "0");
}
