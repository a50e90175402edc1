// Makes islands come alive: marks them in the server's HTML, and bundles them for the browser.
import { basename, join, toFileUrl } from "@std/path";
import { type ComponentType, h, options } from "preact";
import { ownFile } from "../../runner/installation.ts";
import { isPacked } from "../../runner/own_packages.ts";
import { bundle } from "../bundle.ts";

export const ISLANDS_PATH = "/_islands/";

/** From now on an island renders inside an element that holds its name and props. */
export async function markIslands(files: string[]): Promise<void> {
  const marked = new Map<unknown, ComponentType<object>>();
  for (const file of files) {
    const { default: Island }: { default: ComponentType<object> } = await import(
      toFileUrl(file).href
    );
    // A function of its own, which the hook below does not know and so leaves alone.
    const Inner = (props: object) => (Island as (props: object) => ReturnType<typeof h>)(props);
    marked.set(Island, (props) =>
      h("div", {
        "data-island": basename(file, ".tsx"),
        "data-props": JSON.stringify(props),
        style: "display:contents",
      }, h(Inner, props)));
  }
  const earlierHook = options.vnode;
  options.vnode = (vnode) => {
    vnode.type = marked.get(vnode.type) ?? vnode.type;
    earlierHook?.(vnode);
  };
}

function pathsIn(folder: string): string[] {
  return [...Deno.readDirSync(ownFile(folder))].map(({ name }) => join(ownFile(folder), name));
}

/** The files of `islands/`. */
export function islandFiles(): string[] {
  return pathsIn("islands");
}

/** Makes the scripts that a page loads from `ISLANDS_PATH`, by name. */
export function bundleIslands(): Promise<Map<string, string>> {
  const entries = [ownFile("web/builtin/hydrate.ts"), ...islandFiles()];
  return bundle({ entries, flags: ["--code-splitting", "--minify"] });
}

/** As `bundleIslands`. The npm package has them ready, and so needs no bundler and no network. */
export async function islandScripts(): Promise<Map<string, string>> {
  if (!isPacked()) return await bundleIslands();
  const paths = pathsIn("dist/islands");
  return new Map(paths.map((path) => [basename(path), Deno.readTextFileSync(path)]));
}
