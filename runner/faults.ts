export function messageOf(error: unknown): string {
  if (error instanceof Error) return String(error.message);
  return typeof error === "string" ? error : Deno.inspect(error);
}

const OUR_CODE = ["base/", "core/", "hw/", "terminal/", "runner/", "web/", "cli/", "main.ts"]
  .map((place) => new URL(`../${place}`, import.meta.url).href)
  // A stack shows the space of "Program Files" as it is, where an address has %20.
  .flatMap((place) => [place, decodeURIComponent(place)]);

/** The lines of an error's stack that lie in the user's own files. */
export function scriptFrames(error: unknown): string[] {
  // A message may name a place of its own, which must not be told twice.
  const lines = error instanceof Error
    ? error.stack?.replace(error.message, "").split("\n") ?? []
    : [];
  return lines.map((line) => line.trim()).filter((line) =>
    /^at .*file:/.test(line) && !/\/(npm|node_modules)\/.*\.[cm]?js:/.test(line) &&
    !OUR_CODE.some((place) => line.includes(place))
  );
}
