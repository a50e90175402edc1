import { evaluate } from "./evaluate.ts";

/** Names joined by dots, or by an index. No call is matched, so completing never runs one. */
const PATH = /(?<![\w$.)\]])(?:([A-Za-z_$][\w$]*(?:\??\.[\w$]+|\[\d+\])*)\??\.)?([\w$]*)$/;

function propertiesOf(value: unknown): string[] {
  const names: string[] = [];
  // The indices of a long array would only be thrown away.
  const indexed = Array.isArray(value) || ArrayBuffer.isView(value) || typeof value === "string";
  let owner = indexed ? Object.getPrototypeOf(value) : Object(value);
  for (; owner && owner !== Object.prototype; owner = Object.getPrototypeOf(owner)) {
    names.push(...Object.getOwnPropertyNames(owner));
  }
  return names.filter((name) => name !== "constructor");
}

/** The ways to finish the name that a line ends in, and the part of it that is typed. */
export async function complete(line: string): Promise<[string[], string]> {
  const [, owner, typed] = PATH.exec(line) ?? [];
  if (!owner && !typed) return [[], ""];
  const names = owner
    ? await evaluate(`[${owner}]`).then(
      (box) => propertiesOf((box as unknown[])[0]),
      () => [],
    )
    : Object.getOwnPropertyNames(globalThis);
  const fitting = names.filter((name) => name.startsWith(typed) && /^[A-Za-z_$][\w$]*$/.test(name));
  return [[...new Set(fitting)].sort(), typed];
}
