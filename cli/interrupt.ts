// It lives in runner/, because a script under plain `deno run` needs it too.
export { interruption } from "../runner/interruption.ts";
