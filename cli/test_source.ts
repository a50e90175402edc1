// Pieces of the tests that gridbench writes for its users.
import { dirname, relative, sep } from "node:path";

/** Plain data as source, with text of several lines left readable. */
export function literal(value: unknown): string {
  if (typeof value === "string" && value.includes("\n") && !/[^\P{Cc}\n]/u.test(value)) {
    return `\`${value.replace(/[\\`]|\$(?=\{)/g, "\\$&")}\``;
  }
  if (Array.isArray(value)) return `[${value.map(literal).join(", ")}]`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const fields = Object.entries(value).filter(([, field]) => field !== undefined)
    .map(([key, field]) =>
      `${/^[a-z]\w*$/i.test(key) ? key : `[${literal(key)}]`}: ${literal(field)}`
    );
  return fields.length > 0 ? `{ ${fields.join(", ")} }` : "{}";
}

/** How a test at `path` imports a module. */
export function specifierOf(module: string, path: string): string {
  const steps = relative(dirname(path), module).split(sep).map(encodeURIComponent);
  return (steps[0] === ".." ? steps : [".", ...steps]).join("/");
}
