import { checkOptions } from "../../base/checks.ts";
import { DeviceError, UsageError } from "../../base/errors.ts";
import { type Duration, type Fraction, toFraction, toSeconds } from "../../base/units.ts";
import type { Clock } from "./clock.ts";
import type { LineSettings, Link, PinProbe } from "./link.ts";
import { checkBytes, checkLink, checkRead, NO_BYTES } from "./link_checks.ts";

/** The damage to do to a link's bytes, for testing what reads them. */
export interface Faults {
  /** The same seed harms the same bytes, however they are cut into chunks. 1 by default. */
  readonly seed?: number;
  /** Each byte's chance of vanishing. */
  readonly drop?: Fraction;
  /** Each byte's chance of having one bit flipped. */
  readonly flip?: Fraction;
  /** Each byte's chance of being followed by a random one. */
  readonly insert?: Fraction;
  /** Which bytes those three harm: what is read (the default), what is written, or both. */
  readonly direction?: "read" | "write" | "both";
  /** How many bytes pass unharmed at first, each way, to let a handshake through. */
  readonly spare?: number;
  /** How much later what is read arrives. */
  readonly delay?: Duration;
  /** When the device seems to be unplugged, from now on the link's clock. */
  readonly disconnectAfter?: Duration;
}

/** A link that damages its bytes on purpose. */
export interface FaultyLink extends Link {
  /** The harm done so far, in bytes. */
  readonly injected: {
    readonly dropped: number;
    readonly flipped: number;
    readonly inserted: number;
  };
  /** Pulls the plug now. An emulated board runs on, so its pins can still be watched. */
  disconnect(): void;
}

const KNOWN = ["seed", "drop", "flip", "insert", "direction", "spare", "delay", "disconnectAfter"];

/** Numbers from 0 up to 1: a Weyl sequence through MurmurHash3's finaliser. */
function seededChance(seed: number): () => number {
  let state = Math.imul(seed, 0x2c1b3c6d);
  return () => {
    let mixed = state = state + 0x9e3779b9 | 0;
    mixed = Math.imul(mixed ^ mixed >>> 16, 0x85ebca6b);
    mixed = Math.imul(mixed ^ mixed >>> 13, 0xc2b2ae35);
    return ((mixed ^ mixed >>> 16) >>> 0) / 2 ** 32;
  };
}

type Harm = (bytes: Uint8Array) => Uint8Array;

class LinkWithFaults implements FaultyLink {
  readonly injected = { dropped: 0, flipped: 0, inserted: 0 };
  readonly name: string;
  readonly clock: Clock;
  readonly probe?: PinProbe;
  readonly fixedLine?: boolean;
  readonly #harmRead: Harm;
  readonly #harmWritten: Harm;
  readonly #delay: number;
  readonly #held: { due: number; bytes: Uint8Array }[] = [];
  readonly #unplugged = new AbortController();
  readonly #unplugAt: number;
  #cancelUnplug: (() => void) | undefined;

  constructor(readonly inner: Link, faults: Faults) {
    const { seed = 1, direction = "read", disconnectAfter } = faults;
    ({ name: this.name, clock: this.clock, probe: this.probe, fixedLine: this.fixedLine } = inner);
    this.#harmRead = direction === "write" ? (bytes) => bytes : this.#harm(faults, 2 * seed);
    this.#harmWritten = direction === "read" ? (bytes) => bytes : this.#harm(faults, 2 * seed + 1);
    this.#delay = toSeconds(faults.delay ?? 0);
    const lifetime = disconnectAfter === undefined ? Infinity : toSeconds(disconnectAfter);
    this.#unplugAt = this.clock.now() + lifetime;
    if (lifetime < Infinity) {
      this.#cancelUnplug = this.clock.after(lifetime, () => this.disconnect());
    }
  }

  get line(): LineSettings {
    return this.inner.line;
  }

  get driverRates(): Link["driverRates"] {
    return this.inner.driverRates;
  }

  async configure(line: Partial<LineSettings>): Promise<void> {
    this.#checkPlugged();
    await this.inner.configure(line);
  }

  async write(bytes: Uint8Array): Promise<void> {
    checkBytes(bytes);
    this.#checkPlugged();
    await this.inner.write(this.#harmWritten(bytes));
  }

  async read(timeoutSeconds: number, signal?: AbortSignal): Promise<Uint8Array> {
    checkRead(timeoutSeconds, signal);
    const { clock } = this, deadline = clock.now() + timeoutSeconds;
    const stop = signal
      ? AbortSignal.any([signal, this.#unplugged.signal])
      : this.#unplugged.signal;
    for (;;) {
      this.#checkPlugged();
      const until = Math.min(deadline, this.#held[0]?.due ?? Infinity);
      const bytes = await this.inner.read(Math.max(0, until - clock.now()), stop);
      this.#checkPlugged();
      // An empty read has waited its time, even where the clock rounds that down.
      const now = bytes.length > 0 || stop.aborted ? clock.now() : Math.max(clock.now(), until);
      const harmed = this.#harmRead(bytes);
      if (harmed.length > 0) this.#held.push({ due: now + this.#delay, bytes: harmed });
      if (this.#held[0]?.due <= now) return this.#held.shift()!.bytes;
      if (now >= deadline || stop.aborted) return NO_BYTES;
    }
  }

  heartbeat(byte: number, everySeconds: number): () => void {
    this.#checkPlugged();
    const stop = this.inner.heartbeat?.(byte, everySeconds) ?? (() => {});
    this.#unplugged.signal.addEventListener("abort", stop);
    return stop;
  }

  disconnect(): void {
    this.#cancelUnplug?.();
    this.#unplugged.abort();
  }

  close(): Promise<void> {
    this.#cancelUnplug?.();
    return this.inner.close();
  }

  #checkPlugged(): void {
    if (this.clock.now() >= this.#unplugAt) this.disconnect();
    if (!this.#unplugged.signal.aborted) return;
    throw new DeviceError(`Lost ${this.name}: a disconnect was injected`);
  }

  #harm(faults: Faults, seed: number): Harm {
    const [drop, flip, insert] = (["drop", "flip", "insert"] as const)
      .map((kind) => toFraction(faults[kind] ?? 0, `the chance of a ${kind}`));
    const chance = seededChance(seed), { injected } = this;
    let spare = faults.spare ?? 0;
    return (bytes) => {
      const harmed = new Uint8Array(insert > 0 ? 2 * bytes.length : bytes.length);
      let length = 0;
      for (let byte of bytes) {
        const exposed = spare-- <= 0;
        if (exposed && chance() < drop) {
          injected.dropped++;
          continue;
        }
        if (exposed && chance() < flip) {
          injected.flipped++;
          byte ^= 1 << chance() * this.line.dataBits;
        }
        harmed[length++] = byte;
        if (exposed && chance() < insert) {
          injected.inserted++;
          harmed[length++] = chance() * 2 ** this.line.dataBits;
        }
      }
      return harmed.subarray(0, length);
    };
  }
}

/** Wraps a link in seeded faults, to try how a script or a protocol copes with a bad cable. */
export function withFaults(link: Link, faults: Faults = {}): FaultyLink {
  checkLink(link);
  checkOptions("withFaults", faults, KNOWN);
  const { seed = 1, spare = 0, direction = "read" } = faults;
  const refuse = (why: string) => new UsageError(`Cannot inject faults: ${why}`);
  if (!Number.isSafeInteger(seed)) throw refuse(`the seed ${seed} is no whole number`);
  if (!Number.isSafeInteger(spare) || spare < 0) throw refuse(`${spare} is no count of bytes`);
  if (!["read", "write", "both"].includes(direction)) {
    throw refuse(`"${direction}" is no direction\nUse read, write or both.`);
  }
  return new LinkWithFaults(link, faults);
}
