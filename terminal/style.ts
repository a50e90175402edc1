/** Whether stdout takes colours. */
export function hasColour(): boolean {
  return !Deno.noColor && Deno.stdout.isTerminal();
}

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33 };

export function paint(style: keyof typeof STYLES, text: string): string {
  return hasColour() ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}
