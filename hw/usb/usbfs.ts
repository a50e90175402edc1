// Bulk transfers through Linux's usbfs. The `usb` package cannot do this job here: it refuses a
// second transfer on an endpoint while one is waiting, so it has no queue.
import { DeviceError } from "../../base/errors.ts";
import { wallClock } from "../links/clock.ts";
import { turnIfDue } from "../links/event_loop.ts";
import { ioctl, lastError, libc, POLLOUT, pollRequest, shouldRetry } from "../links/libc.ts";
import type { BulkDevice, BulkInterface, Completion, Transfer, UsbDeviceInfo } from "./device.ts";

// The requests and layouts of <linux/usbdevice_fs.h> on a 64-bit machine.
const SETINTERFACE = 0x80085504, GETDRIVER = 0x41045508, SUBMITURB = 0x8038550a;
const DISCARDURB = 0x550b, REAPURBNDELAY = 0x4008550d, CLAIMINTERFACE = 0x8004550f;
const RELEASEINTERFACE = 0x80045510, CLEAR_HALT = 0x80045515;
const DRIVER_IOCTL = 0xc0105512, DISCONNECT = 0x5516, CONNECT = 0x5517;
/** Places in `struct usbdevfs_urb`, in 32-bit words. Word 0 holds the type and the endpoint. */
const URB_WORDS = 14, STATUS = 1, BUFFER = 4, LENGTH = 6, ACTUAL_LENGTH = 7;
const URB_TYPE_BULK = 3;

const O_RDWR_CLOEXEC = 0x80002;
const EPERM = 1, ENOENT = 2, ENOMEM = 12, EACCES = 13, EBUSY = 16, ENODEV = 19, EPIPE = 32;
const EOVERFLOW = 75, ECONNRESET = 104, ESHUTDOWN = 108;
const STATUSES: Record<number, Completion["status"]> = {
  0: "done",
  [EPIPE]: "stalled",
  [ENOENT]: "cancelled",
  [ECONNRESET]: "cancelled",
  [ENODEV]: "unplugged",
  [ESHUTDOWN]: "unplugged",
  [EOVERFLOW]: "overflow",
};
const POLL_MS = 20;

function addressOf(view: ArrayBufferView<ArrayBuffer>): bigint {
  return Deno.UnsafePointer.value(Deno.UnsafePointer.of(view));
}

function udevAdvice({ vendorId, productId }: UsbDeviceInfo): string {
  return "Put this line in /etc/udev/rules.d/70-gridbench.rules and plug the device in again: " +
    `SUBSYSTEM=="usb", ATTR{idVendor}=="${vendorId}", ATTR{idProduct}=="${productId}", ` +
    'MODE="0660", GROUP="plugdev", TAG+="uaccess"';
}

export class UsbfsDevice implements BulkDevice {
  readonly clock = wallClock;
  readonly deepestQueue = Infinity;
  readonly #fd: number;
  /** By each request's address. The kernel writes to both arrays when the request is reaped. */
  readonly #waiting = new Map<bigint, { urb: Int32Array<ArrayBuffer>; transfer: Transfer }>();
  #refused: Completion[] = [];
  #detached: number | undefined;

  constructor(private readonly info: UsbDeviceInfo, readonly interfaces: readonly BulkInterface[]) {
    this.#fd = libc.open(new TextEncoder().encode(`${info.path}\0`), O_RDWR_CLOEXEC);
    if (this.#fd >= 0) return;
    const { code, text } = lastError();
    const advice = code === EACCES || code === EPERM
      ? udevAdvice(info)
      : "Check that it is plugged in and, in a container, passed through.";
    throw new DeviceError(`Cannot open ${info.path}: ${text}\n${advice}`);
  }

  claim({ number, alternate }: BulkInterface, detach: boolean): Promise<void> {
    return Promise.try(() => {
      const driver = this.#driverOf(number), byKernel = driver && driver !== "usbfs";
      if (
        byKernel && detach && ioctl(this.#fd, DRIVER_IOCTL, Int32Array.of(number, DISCONNECT, 0, 0))
      ) {
        this.#detached = number;
      }
      // Choosing the setting, even the current one, also resets its endpoints.
      if (
        ioctl(this.#fd, CLAIMINTERFACE, Int32Array.of(number)) &&
        ioctl(this.#fd, SETINTERFACE, Int32Array.of(number, alternate))
      ) return;
      const { code, text } = lastError();
      const why = code !== EBUSY
        ? text
        : byKernel
        ? `the kernel's ${driver} driver holds it\nAdd --detach to borrow it for the run.`
        : "another program holds it\nClose that program.";
      throw new DeviceError(`Cannot claim interface ${number} of ${this.info.path}: ${why}`);
    });
  }

  submit(transfer: Transfer): void {
    // A buffer of its own keeps the request outside the heap, where it cannot move.
    const urb = new Int32Array(new ArrayBuffer(4 * URB_WORDS));
    urb[0] = transfer.address << 8 | URB_TYPE_BULK;
    new BigUint64Array(urb.buffer)[BUFFER / 2] = addressOf(transfer.buffer);
    urb[LENGTH] = transfer.buffer.length;
    if (ioctl(this.#fd, SUBMITURB, urb)) {
      this.#waiting.set(addressOf(urb), { urb, transfer });
      return;
    }
    const { code } = lastError();
    if (code === ENOMEM) {
      throw new DeviceError(
        `Cannot queue a transfer on ${this.info.path}: the kernel has no room for it\n` +
          "Lower --size or --depth.",
      );
    }
    // Here ENOENT says that the endpoint is no more.
    const status = code === ENOENT ? "unplugged" : STATUSES[code] ?? "bus error";
    this.#refused.push({ transfer, length: 0, status });
  }

  async completions(): Promise<Completion[]> {
    await turnIfDue(POLL_MS);
    const ready = this.#reap();
    if (ready.length > 0) return ready;
    await libc.pollAsync(pollRequest(this.#fd, POLLOUT), 1, POLL_MS);
    return this.#reap();
  }

  /** The newest goes first, so that none starts in the place of one that was cancelled. */
  cancelAll(): void {
    for (const { urb } of [...this.#waiting.values()].reverse()) ioctl(this.#fd, DISCARDURB, urb);
  }

  clearHalt(address: number): Promise<void> {
    // If this fails, so does the next transfer, which says why.
    ioctl(this.#fd, CLEAR_HALT, Int32Array.of(address));
    return Promise.resolve();
  }

  close(): Promise<void> {
    if (this.#detached !== undefined) {
      ioctl(this.#fd, RELEASEINTERFACE, Int32Array.of(this.#detached));
      // A driver such as cdc_acm binds at one interface and then takes its neighbour.
      for (const { number } of this.interfaces) {
        ioctl(this.#fd, DRIVER_IOCTL, Int32Array.of(number, CONNECT, 0, 0));
      }
    }
    libc.close(this.#fd);
    return Promise.resolve();
  }

  #driverOf(number: number): string | undefined {
    const reply = new Int32Array(1 + 256 / 4);
    reply[0] = number;
    if (!ioctl(this.#fd, GETDRIVER, reply)) return undefined;
    return new TextDecoder().decode(reply.subarray(1)).split("\0")[0];
  }

  #reap(): Completion[] {
    const completions = this.#refused;
    this.#refused = [];
    const reply = new Int32Array(2), reaped = new BigUint64Array(reply.buffer);
    while (this.#waiting.size > 0) {
      if (!ioctl(this.#fd, REAPURBNDELAY, reply)) {
        if (shouldRetry()) break;
        for (const { transfer } of this.#waiting.values()) {
          completions.push({ transfer, length: 0, status: "unplugged" });
        }
        this.#waiting.clear();
        break;
      }
      const { urb, transfer } = this.#waiting.get(reaped[0])!;
      this.#waiting.delete(reaped[0]);
      const status = STATUSES[Math.abs(urb[STATUS])] ?? "bus error";
      completions.push({ transfer, length: urb[ACTUAL_LENGTH], status });
    }
    return completions;
  }
}
