import type { ColourDepth } from "../core/console/palette.ts";

const FORCED: Record<string, ColourDepth> = { "0": "none", "1": "16", "2": "256", "3": "true" };

/** The colours that stdout takes, by the variables that terminals and users set. */
export function colourDepth(
  variable: (name: string) => string | undefined = (name) => Deno.env.get(name),
  isTerminal: boolean = Deno.stdout.isTerminal(),
): ColourDepth {
  const term = variable("TERM") ?? "", forced = variable("FORCE_COLOR");
  if (variable("NO_COLOR")) return "none";
  if (forced && Object.hasOwn(FORCED, forced)) return FORCED[forced];
  if (!isTerminal || /^(dumb|vt\d+)$/.test(term)) return "none";
  const trueColour = /^(truecolor|24bit)$/i.test(variable("COLORTERM") ?? "") ||
    /direct|truecolor|kitty|ghostty|alacritty|wezterm|foot/.test(term) ||
    variable("WT_SESSION") || (Deno.build.os === "windows" && !term);
  return trueColour ? "true" : term.includes("256") ? "256" : "16";
}
