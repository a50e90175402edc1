// Serves `routes/`, `islands/` and `static/` as Fresh 2 would, for the part of it that they use.
import { fromFileUrl, join, toFileUrl } from "@std/path";
import { Hono } from "hono";
import { getMimeType } from "hono/utils/mime";
import { type ComponentType, h } from "preact";
import { renderToString } from "preact-render-to-string";
import type { Context, Host, PageProps, State } from "../../components/context.ts";
import App from "../../routes/_app.tsx";
import { handler as middleware } from "../../routes/_middleware.ts";
import { islandFiles, ISLANDS_PATH, islandScripts, markIslands } from "./islands.ts";

const ROOT = fromFileUrl(new URL("../../", import.meta.url));

type Outcome = Response | { data: unknown; status?: number };

interface RouteModule {
  handler: { GET(ctx: Context): Outcome | Promise<Outcome> };
  default?: ComponentType<PageProps>;
}

/** Paths from the folder, each with a leading slash. */
function filesUnder(folder: string): string[] {
  return [...Deno.readDirSync(folder)].flatMap(({ name, isDirectory }) =>
    isDirectory ? filesUnder(join(folder, name)).map((file) => `/${name}${file}`) : `/${name}`
  );
}

/** "/runs/[id].tsx" serves "/runs/:id", and "/runs/index.tsx" serves "/runs". */
function patternOf(file: string): string {
  return file.replace(/(\/index)?\.tsx?$/, "").replace(/\[(\w+)\]/g, ":$1") || "/";
}

async function respond(route: RouteModule, ctx: Context): Promise<Response> {
  const outcome = await route.handler.GET(ctx);
  if (outcome instanceof Response) return outcome;
  const props = { data: outcome.data, url: ctx.url, state: ctx.state };
  const html = renderToString(h(App, { ...props, Component: () => h(route.default!, props) }));
  const script = `<script type="module" src="${ISLANDS_PATH}hydrate.js"></script>`;
  return new Response(`<!DOCTYPE html>${html.replace("</body>", `${script}</body>`)}`, {
    status: outcome.status,
    headers: { "content-type": "text/html; charset=utf-8", "cache-control": "no-store" },
  });
}

function serveFile(path: string, content: Uint8Array<ArrayBuffer> | string | undefined): Response {
  if (content === undefined) return new Response("Not found\n", { status: 404 });
  return new Response(content, {
    headers: { "content-type": getMimeType(path)!, "cache-control": "no-cache" },
  });
}

const host: Host = async (hostState) => {
  await markIslands(islandFiles());
  let bundle: Promise<Map<string, string>> | undefined;

  const app = new Hono<{ Bindings: Context }>();
  // Sorted so that a fixed name comes before a `[parameter]` beside it.
  for (const file of filesUnder(join(ROOT, "routes")).sort().reverse()) {
    if (file.startsWith("/_") || file.includes("/(_")) continue;
    const route: RouteModule = await import(toFileUrl(join(ROOT, "routes", file)).href);
    app.get(patternOf(file), (c) => respond(route, { ...c.env, params: c.req.param() }));
  }
  for (const file of filesUnder(join(ROOT, "static"))) {
    app.get(file, async () => serveFile(file, await Deno.readFile(join(ROOT, "static", file))));
  }
  app.get(`${ISLANDS_PATH}:name`, async ({ req }) => {
    bundle ??= islandScripts();
    return serveFile(req.path, (await bundle).get(req.param("name")));
  });

  return (req) => {
    const url = URL.parse(req.url);
    if (!url) return new Response("Cannot read the address\n", { status: 400 });
    const ctx = { req, url, params: {}, state: { ...hostState } as State };
    return middleware({ ...ctx, next: async () => await app.fetch(req, ctx) });
  };
};

export default host;
