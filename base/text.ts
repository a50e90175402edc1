// Users' text, made fit for a message or a terminal.

/** Makes a user's text safe for a terminal: control characters become visible escapes. */
export function plain(text: string, { keepLines = false } = {}): string {
  return text.replace(
    /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,
    (control) =>
      keepLines && control === "\n"
        ? control
        : `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Removes colours, such as those in an assertion's message. */
export function unpainted(text: string): string {
  // deno-lint-ignore no-control-regex
  return text.replace(/\x1b\[[\d;]*m/g, "");
}

/** A value as an error message quotes it: short, and on one line. */
export function quoted(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 80));
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) return "a list";
  const name = Object.getPrototypeOf(value)?.constructor?.name ?? "Object";
  return name === "Object" ? "an object" : `an instance of ${name}`;
}

/** Text from a device or a file, for a message: in quotes, and cut short where it is long. */
export function excerpt(text: string, longest = 80): string {
  return JSON.stringify(text.length > longest ? `${text.slice(0, longest)}…` : text);
}

/** Moves each line that is not empty two columns to the right. */
export function indent(text: string): string {
  return text.replace(/^(?=.)/gm, "  ");
}
