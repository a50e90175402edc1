import { UsageError } from "../base/errors.ts";

export type ParamValue = string | number | boolean;

/** Values by name, as `--set` gives them. Text is read as the type of the script's default. */
export type Params = Readonly<Record<string, ParamValue>>;

const BOOLEANS = new Map([["true", true], ["false", false]]);

function convert(given: ParamValue, type: string): ParamValue | undefined {
  const text = String(given).trim();
  if (type === "string") return String(given);
  if (type === "boolean") return BOOLEANS.get(text.toLowerCase());
  return text !== "" && Number.isFinite(Number(text)) ? Number(text) : undefined;
}

export function readParam(params: Params, name: string, fallback: ParamValue): ParamValue {
  const type = typeof fallback;
  if (!["string", "number", "boolean"].includes(type) || Number.isNaN(fallback)) {
    throw new UsageError(
      `Cannot read the parameter "${name}": its default is ${fallback}\n` +
        `Give a number, text or a boolean, as in bench.param("${name}", 50).`,
    );
  }
  if (!Object.hasOwn(params, name)) return fallback;
  const value = convert(params[name], type);
  if (value !== undefined) return value;
  throw new UsageError(
    `Cannot use ${JSON.stringify(params[name])} for the parameter "${name}"\n` +
      `Give ${type === "number" ? "a number" : "true or false"}, like its default, ${fallback}.`,
  );
}
