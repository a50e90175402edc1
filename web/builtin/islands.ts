// Makes islands come alive: marks them in the server's HTML, and bundles them for the browser.
import { basename, fromFileUrl, toFileUrl } from "@std/path";
import { type ComponentType, h, options } from "preact";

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

/**
 * The scripts that a page loads from `ISLANDS_PATH`, by name. Islands must import packages
 * statically: the bundler sees only those that this process has loaded.
 */
export async function bundleIslands(files: string[]): Promise<Map<string, string>> {
  const { success, errors, outputFiles = [] } = await Deno.bundle({
    entrypoints: [fromFileUrl(new URL("./hydrate.ts", import.meta.url)), ...files],
    platform: "browser",
    codeSplitting: true,
    minify: true,
    outputDir: "/",
    write: false,
  });
  if (!success) throw new Error(`Cannot bundle the dashboard: ${errors[0]?.text}`);
  // Entries keep their folders and chunks lie at the top; here they all lie side by side.
  return new Map(outputFiles.map((file) => [
    basename(file.path),
    file.text().replace(/"(\.\.\/)+([\w.-]+\.js)"/g, '"./$2"'),
  ]));
}
