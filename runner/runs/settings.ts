// What a run of scenarios is told. `deno test` has only the environment to carry it.
import { UsageError } from "../../base/errors.ts";
import { toSeconds } from "../../base/units.ts";
import { toBaud } from "../../hw/links/line.ts";
import type { Params } from "../params.ts";

export const DEFAULT_SEED = 1;
export const DEFAULT_DEVICE = "uno";
export const DEFAULT_TIMEOUT_SECONDS = 60;

export interface RunSettings {
  readonly seed: number;
  readonly device: string;
  /** The device's rate, where a script names none. */
  readonly baud?: number;
  readonly params?: Params;
  /** For each scenario that names none of its own; 0 is no limit. */
  readonly timeoutSeconds?: number;
  /** Whether to replace snapshots that differ. */
  readonly update?: boolean;
}

/** Unset where it may not be read, so that a game-only test needs no permission at all. */
export function environment(variable: string): string | undefined {
  const { state } = Deno.permissions.querySync({ name: "env", variable });
  return state === "granted" && Deno.env.get(variable) || undefined;
}

export const isSet = (variable: string): boolean =>
  !["0", "false"].includes(environment(variable)?.toLowerCase() ?? "0");

/** Names the file to which a test adds each result, as a line of JSON. */
export const RESULTS_VARIABLE = "GRIDBENCH_RESULTS";

export function toEnvironment(settings: RunSettings): Record<string, string> {
  return {
    GRIDBENCH_SEED: String(settings.seed),
    GRIDBENCH_DEVICE: settings.device,
    GRIDBENCH_BAUD: String(settings.baud ?? ""),
    GRIDBENCH_PARAMS: JSON.stringify(settings.params ?? {}),
    GRIDBENCH_TIMEOUT: String(settings.timeoutSeconds ?? DEFAULT_TIMEOUT_SECONDS),
    GRIDBENCH_UPDATE: settings.update ? "1" : "0",
  };
}

function read<Value>(
  variable: string,
  example: string,
  parse: (text: string) => Value | undefined,
) {
  const text = environment(variable);
  if (text === undefined) return undefined;
  try {
    const value = parse(text);
    if (value !== undefined) return value;
  } catch { /* Refused below, with the variable's name. */ }
  throw new UsageError(`Cannot use ${variable}=${text}\nWrite it like ${example}.`);
}

export function fromEnvironment(): RunSettings {
  const toSeed = (text: string) => /^-?\d{1,15}$/.test(text.trim()) ? Number(text) : undefined;
  const toParams = (text: string) =>
    text.trim()[0] === "{" ? JSON.parse(text) as Params : undefined;
  return {
    seed: read("GRIDBENCH_SEED", "7", toSeed) ?? DEFAULT_SEED,
    device: environment("GRIDBENCH_DEVICE") ?? DEFAULT_DEVICE,
    baud: read("GRIDBENCH_BAUD", "115200", toBaud),
    params: read("GRIDBENCH_PARAMS", '{"nutrition": 30}', toParams),
    timeoutSeconds: read("GRIDBENCH_TIMEOUT", "90s", toSeconds),
    update: isSet("GRIDBENCH_UPDATE"),
  };
}

/** Whether a device is one of a kind: every user of `uno` or `loop` gets one of their own. */
export function isShared(device: string): boolean {
  return !/^(uno(:.*)?|loop)$/s.test(device);
}
