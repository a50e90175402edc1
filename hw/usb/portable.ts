// Devices through the `usb` and `@serialport` packages, for systems that have no sysfs.
import { setTimeout as delay } from "node:timers/promises";
import { DeviceError } from "../../base/errors.ts";
import { wallClock } from "../links/clock.ts";
import {
  type BulkDevice,
  type BulkInterface,
  type Completion,
  type FoundDevice,
  hex,
  IN,
  type SerialPortInfo,
  type Transfer,
} from "./device.ts";

/** The part of WebUSB that is used here. The package's own types need a global that Deno lacks. */
interface NativeDevice {
  readonly configuration?: { interfaces: { interfaceNumber: number; alternates: Alternate[] }[] };
  claimInterface(number: number): Promise<void>;
  selectAlternateInterface(number: number, alternate: number): Promise<void>;
  releaseInterface(number: number): Promise<void>;
  transferIn(endpoint: number, length: number, ms: number): Promise<{ data?: DataView }>;
  transferOut(endpoint: number, data: Uint8Array, ms: number): Promise<{ bytesWritten: number }>;
  clearHalt(direction: "in" | "out", endpoint: number): Promise<void>;
  close(): Promise<void>;
}

interface Alternate {
  alternateSetting: number;
  interfaceClass: number;
  endpoints: { endpointNumber: number; direction: string; type: string; packetSize: number }[];
}

const ENDPOINT_NUMBER = 0x0f;
const POLL_MS = 20;
/** The package tells a failure's kind only in its message. A timeout reads as cancelled. */
const FAILURES = [[/stall/i, "stalled"], [/cancel/i, "cancelled"], [
  /disconn/i,
  "unplugged",
]] as const;

class PortableDevice implements BulkDevice {
  readonly clock = wallClock;
  readonly deepestQueue = 1;
  readonly interfaces: BulkInterface[];
  readonly #waiting = new Set<Promise<void>>();
  #ended: Completion[] = [];
  #claimed: number | undefined;

  constructor(private readonly native: NativeDevice, private readonly timeoutMs: number) {
    this.interfaces = (native.configuration?.interfaces ?? []).flatMap((one) =>
      one.alternates.map(({ alternateSetting, interfaceClass, endpoints }) => ({
        number: one.interfaceNumber,
        alternate: alternateSetting,
        classCode: interfaceClass,
        endpoints: endpoints.filter(({ type }) => type === "bulk").map((endpoint) => ({
          address: endpoint.endpointNumber | (endpoint.direction === "in" ? IN : 0),
          packetSize: endpoint.packetSize,
        })),
      }))
    );
  }

  async claim({ number, alternate }: BulkInterface): Promise<void> {
    try {
      await this.native.claimInterface(number);
      this.#claimed = number;
      await this.native.selectAlternateInterface(number, alternate);
    } catch (error) {
      throw refusal(`claim interface ${number}`, error);
    }
  }

  submit(transfer: Transfer): void {
    const ending = this.#carryOut(transfer).then((completion) => {
      this.#ended.push(completion);
      this.#waiting.delete(ending);
    });
    this.#waiting.add(ending);
  }

  async completions(): Promise<Completion[]> {
    if (this.#ended.length === 0) {
      const waited = new AbortController();
      await Promise.race([...this.#waiting, delay(POLL_MS, null, { signal: waited.signal })]);
      waited.abort();
    }
    return this.#ended.splice(0);
  }

  /** Nothing can be cancelled: each transfer ends by its own timeout. */
  cancelAll(): void {}

  clearHalt(address: number): Promise<void> {
    // If this fails, so does the next transfer, which says why.
    return this.native.clearHalt(address & IN ? "in" : "out", address & ENDPOINT_NUMBER)
      .catch(() => {});
  }

  async close(): Promise<void> {
    if (this.#claimed !== undefined) await this.native.releaseInterface(this.#claimed);
    await this.native.close();
  }

  async #carryOut(transfer: Transfer): Promise<Completion> {
    const { native, timeoutMs } = this;
    const { address, buffer } = transfer, number = address & ENDPOINT_NUMBER;
    try {
      if (!(address & IN)) {
        const { bytesWritten } = await native.transferOut(number, buffer, timeoutMs);
        return { transfer, length: bytesWritten, status: "done" };
      }
      const { data } = await native.transferIn(number, buffer.length, timeoutMs);
      if (data) buffer.set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength));
      return { transfer, length: data?.byteLength ?? 0, status: "done" };
    } catch (error) {
      const [, status] = FAILURES.find(([pattern]) => pattern.test(String(error))) ?? [];
      return { transfer, length: 0, status: status ?? "bus error" };
    }
  }
}

function refusal(what: string, error: unknown): DeviceError {
  return new DeviceError(
    `Cannot ${what}: ${error instanceof Error ? error.message : error}\n` +
      "Close whatever uses the device. On Windows it needs the WinUSB driver.",
  );
}

export async function portableUsbDevices(): Promise<FoundDevice[]> {
  const { usb } = await import("usb");
  // It throws where the machine has no USB bus.
  const devices = await usb.getDevices().catch(() => []);
  return devices.map((native) => {
    // Reading a name can need the device opened, which may not be allowed.
    const text = (key: "manufacturerName" | "productName" | "serialNumber") => {
      try {
        return native[key] ?? null;
      } catch {
        return null;
      }
    };
    const info = {
      path: `${native.bus}/${native.address}`,
      vendorId: hex(native.vendorId, 4),
      productId: hex(native.productId, 4),
      manufacturer: text("manufacturerName"),
      name: text("productName"),
      serialNumber: text("serialNumber"),
      speed: native.speed === "superPlus" ? "super" : native.speed ?? null,
    };
    async function open(timeoutSeconds: number) {
      try {
        await native.open();
        return new PortableDevice(
          native as unknown as NativeDevice,
          Math.ceil(timeoutSeconds * 1000),
        );
      } catch (error) {
        throw refusal(`open ${info.vendorId}:${info.productId}`, error);
      }
    }
    return { info, open };
  });
}

export async function portableSerialPorts(): Promise<SerialPortInfo[]> {
  const { autoDetect } = await import("@serialport/bindings-cpp");
  return (await autoDetect().list()).map((port) => ({
    path: port.path,
    vendorId: port.vendorId?.toLowerCase() ?? null,
    productId: port.productId?.toLowerCase() ?? null,
    manufacturer: port.manufacturer ?? null,
    // Only Windows gives one, such as "Arduino Uno (COM3)". The package's types leave it out.
    name: (port as { friendlyName?: string }).friendlyName?.replace(/ \(COM\d+\)$/, "") ?? null,
    serialNumber: port.serialNumber || null,
    stablePath: null,
  }));
}
