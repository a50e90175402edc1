// Why a port cannot be opened, and the way out.
import { DeviceError } from "../../base/errors.ts";

export const MODEM_MANAGER_FIX =
  'Stop it with "sudo systemctl stop ModemManager", or give the device ENV{ID_MM_DEVICE_IGNORE}="1" in a udev rule.';

export interface Holder {
  readonly pid: number;
  readonly name: string;
  /** Whether it seems to be a pseudo-terminal's far end, which may hold the near end open too. */
  readonly ownsTerminal: boolean;
}

/** What a look at the system gives, or nothing: a process can end, or be another user's. */
function ifReadable<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}

function namesIn(folder: string): string[] {
  return ifReadable(() => [...Deno.readDirSync(folder)].map(({ name }) => name)) ?? [];
}

/** The processes that have a port open, as far as this user may see them. Linux only. */
export function holdersOf(path: string): Holder[] {
  const port = ifReadable(() => Deno.realPathSync(path));
  if (!port) return [];
  return namesIn("/proc").filter((pid) => /^\d+$/.test(pid)).flatMap((pid) => {
    const files = namesIn(`/proc/${pid}/fd`)
      .map((fd) => ifReadable(() => Deno.readLinkSync(`/proc/${pid}/fd/${fd}`)));
    if (!files.includes(port)) return [];
    const name = ifReadable(() => Deno.readTextFileSync(`/proc/${pid}/comm`).trim()) ?? "a process";
    const ownsTerminal = port.startsWith("/dev/pts/") &&
      files.some((file) => file?.endsWith("/ptmx"));
    return { pid: Number(pid), name, ownsTerminal };
  });
}

export function describeHolders(holders: readonly Holder[]): string {
  return holders.map(({ pid, name }) => pid === Deno.pid ? "this script" : `${name} (pid ${pid})`)
    .join(" and ");
}

export function busyError(path: string, all = holdersOf(path)): DeviceError {
  const clients = all.filter(({ ownsTerminal }) => !ownsTerminal);
  const holders = clients.length > 0 ? clients : all;
  const fix = holders.some(({ name }) => name === "ModemManager")
    ? MODEM_MANAGER_FIX
    : holders.length > 0
    ? "Close it there first."
    : `Close any serial monitor. "sudo fuser -v ${path}" names the holder; ModemManager holds a new port for some seconds.`;
  const who = describeHolders(holders) || "another program";
  return new DeviceError(`Cannot open ${path}: it is in use by ${who}\n${fix}`);
}

export function permissionError(path: string): DeviceError {
  const { gid, mode } = ifReadable(() => Deno.statSync(path)) ?? {};
  const group = ifReadable(() => Deno.readTextFileSync("/etc/group"))?.split("\n")
    .map((entry) => entry.split(":")).find(([, , id]) => id === String(gid))?.[0];
  const groupMayUse = ((mode ?? 0) & 0o060) === 0o060 && gid !== 0;
  const fix = groupMayUse
    ? `Add yourself to the "${group ?? gid}" group, then log in again.`
    : 'No group may use it: give it GROUP="dialout" and MODE="0660" in a udev rule.';
  return new DeviceError(`Cannot open ${path}: permission denied\n${fix}`);
}

export function missingError(path: string): DeviceError {
  return new DeviceError(
    `Cannot open ${path}: no such device\n` +
      '"gridbench ports" lists what is plugged in; "uno" is the emulated board.',
  );
}
