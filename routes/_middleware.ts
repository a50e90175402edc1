// The dashboard switches real outputs. Every guard is here, so that it holds under either host.
import { timingSafeEqual } from "node:crypto";
import { safeParse } from "valibot";
import type { Context, State } from "../components/context.ts";
import { tabMessage } from "../components/live/message_schema.ts";

const MOST_MESSAGE_LENGTH = 1000;
/** A page sends two a frame at most; the burst covers a host that was busy for a while. */
const MESSAGES_PER_SECOND = 300, MESSAGE_BURST = 1000;

const HEADERS = {
  "content-security-policy": "frame-ancestors 'none'",
  "cross-origin-resource-policy": "same-origin",
  "referrer-policy": "no-referrer",
  "x-content-type-options": "nosniff",
};

/** Cookies ignore ports, so two dashboards on one machine need two names. */
const cookieName = (url: URL) => `gridbench-${url.port}`;

function isToken(given: string | null | undefined, token: string): boolean {
  const [a, b] = [given ?? "", token].map((text) => new TextEncoder().encode(text));
  return a.length === b.length && timingSafeEqual(a, b);
}

function whyRefused({ req, url, state: { access } }: Context): string | undefined {
  const asked = URL.parse(`http://${req.headers.get("host") ?? url.host}`);
  if (!asked || !access.hosts.includes(asked.hostname)) return "that is not this machine's name";
  const origin = req.headers.get("origin");
  if (origin !== null && origin !== asked.origin) return "the request comes from another site";
  if (access.token === null) return undefined;
  const cookie = req.headers.get("cookie")?.split(/; */)
    .find((pair) => pair.startsWith(`${cookieName(url)}=`))?.split("=")[1];
  const known = [url.searchParams.get("token"), cookie].some((one) => isToken(one, access.token!));
  return known ? undefined : "the token is missing\nOpen the link that gridbench printed.";
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

const listen: State["listen"] = (socket, onMessage) => {
  let allowance = MESSAGE_BURST, heardAt = performance.now();
  socket.addEventListener("message", ({ data }) => {
    if (socket.readyState !== WebSocket.OPEN) return;
    const now = performance.now();
    const earned = (now - heardAt) / 1000 * MESSAGES_PER_SECOND;
    allowance = Math.min(MESSAGE_BURST, allowance + earned) - 1;
    heardAt = now;
    if (allowance < 0) return socket.close(4429, "Too many messages");
    if (typeof data !== "string" || data.length > MOST_MESSAGE_LENGTH) {
      return socket.close(4413, `A message is text of at most ${MOST_MESSAGE_LENGTH} characters`);
    }
    const message = safeParse(tabMessage, parseJson(data));
    if (message.success) onMessage(message.output);
    else socket.close(4400, "Not a message that the dashboard knows");
  });
};

export async function handler(ctx: Context & { next(): Promise<Response> }): Promise<Response> {
  const why = whyRefused(ctx);
  if (why) return new Response(`Cannot serve the dashboard: ${why}\n`, { status: 403 });
  ctx.state.listen = listen;
  const response = await ctx.next();
  if (response.status === 101) return response;
  for (const [name, value] of Object.entries(HEADERS)) response.headers.set(name, value);
  const { token } = ctx.state.access;
  if (token !== null && ctx.url.searchParams.has("token")) {
    const cookie = `${cookieName(ctx.url)}=${token}; Path=/; HttpOnly; SameSite=Strict`;
    response.headers.append("set-cookie", cookie);
  }
  return response;
}
