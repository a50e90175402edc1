// Serves the dashboard with Fresh itself. Only this folder's deno.json resolves these imports,
// and it repeats the main one's, which a test keeps in step.
import { fromFileUrl } from "@std/path";
import { App, staticFiles } from "fresh";
import { Builder } from "fresh/dev";
import type { Host, State } from "../../components/context.ts";

const host: Host = async (state) => {
  const builder = new Builder<State>({
    root: fromFileUrl(new URL(".", import.meta.url)),
    routeDir: "../../routes",
    islandDir: "../../islands",
    staticDir: "../../static",
    target: "es2024",
  });
  const applySnapshot = await builder.build({ snapshot: "memory" });
  const app = new App<State>()
    .use(staticFiles())
    .use((ctx) => {
      Object.assign(ctx.state, state);
      return ctx.next();
    })
    .fsRoutes();
  applySnapshot(app);
  return app.handler();
};

export default host;
