import { DescriptorLink } from "../../../hw/links/descriptor_link.ts";
import { libc } from "../../../hw/links/libc.ts";
import { DEFAULT_LINE } from "../../../hw/links/line.ts";
import type { Link } from "../../../hw/links/link.ts";
import { openPseudoTerminal } from "../../../hw/links/pseudo_terminal.ts";

/** A port at `path`, and its far end as a link, which can be read once the port has been opened. */
export function terminalPair() {
  const { fd, path } = openPseudoTerminal();
  const far = new DescriptorLink("far end", fd, DEFAULT_LINE, {
    configure: () => Promise.resolve(),
    close: () => Promise.resolve(void libc.close(fd)),
  });
  return { path, far, [Symbol.asyncDispose]: () => far.close() };
}

export async function readExactly(link: Link, count: number): Promise<number[]> {
  const chunks: number[][] = [];
  for (let left = count; left > 0; left -= chunks.at(-1)!.length) {
    chunks.push([...await link.read(30)]);
    if (chunks.at(-1)!.length === 0) throw new Error(`${left} of ${count} bytes did not come`);
  }
  return chunks.flat();
}

/** What the system says of a port's settings. */
export async function stty(path: string): Promise<string> {
  const { stdout } = await new Deno.Command("stty", { args: ["-a", "-F", path] }).output();
  return new TextDecoder().decode(stdout).replace(/\s+/g, " ");
}

export const ALL_BYTES = Uint8Array.from({ length: 256 }, (_, value) => value);
