import { expect } from "gridbench";
import { startDashboard } from "../../web/start.ts";
import { SocketTab } from "../support/dashboard.ts";

async function started(settings = {}) {
  const dashboard = await startDashboard({ port: 0, ...settings });
  return { ...dashboard, [Symbol.dispose]: dashboard.close };
}

/** By hand, since `fetch` lets nobody choose `Host`. */
async function statusOf(url: string, path: string, headers: Record<string, string> = {}) {
  const { hostname, port, host } = new URL(url);
  using connection = await Deno.connect({ hostname, port: +port });
  const lines = Object.entries({ Host: host, ...headers }).map((pair) => `${pair.join(": ")}\r\n`);
  await connection.write(new TextEncoder().encode(`GET ${path} HTTP/1.1\r\n${lines.join("")}\r\n`));
  const reply = new Uint8Array(12);
  await connection.read(reply);
  return +new TextDecoder().decode(reply).slice(9);
}

const UPGRADE = {
  "Connection": "Upgrade",
  "Upgrade": "websocket",
  "Sec-WebSocket-Version": "13",
  "Sec-WebSocket-Key": "dGhlIHNhbXBsZSBub25jZQ==",
};

Deno.test("on loopback", async ({ step }) => {
  using dashboard = await started();
  const { url } = dashboard, { origin, port } = new URL(url);

  await step("it listens on 127.0.0.1, with no token", async () => {
    expect(url).toBe(`http://127.0.0.1:${port}/`);
    expect(await statusOf(url, "/api/state", { Host: `localhost:${port}` })).toBe(200);
    expect(await statusOf(url, "/api/live", { ...UPGRADE, Origin: origin })).toBe(101);
  });

  await step("a foreign Host or Origin gets 403, on the socket too", async () => {
    const foreign: Record<string, string>[] = [
      { Host: `rebound.example:${port}` },
      { Host: `127.0.0.1.rebound.example:${port}` },
      { Origin: "http://other.example" },
      { Origin: "http://127.0.0.1:1" },
      { Origin: "null" },
    ];
    for (const headers of foreign) {
      for (const path of ["/", "/api/state", "/runs"]) {
        expect(await statusOf(url, path, headers)).toBe(403);
      }
      expect(await statusOf(url, "/api/live", { ...UPGRADE, ...headers })).toBe(403);
    }
  });

  await step("no other site may frame the page", async () => {
    const response = await fetch(url);
    await response.body!.cancel();
    expect(response.headers.get("content-security-policy")).toContain("frame-ancestors 'none'");
  });

  await step("no address names a file", async () => {
    for (
      const path of ["/deno.json", "/runs/..%2F..%2Fdeno", "/api/recording?run=../x&scenario=0"]
    ) {
      expect(await statusOf(url, path)).toBe(404);
    }
  });

  await step("a message that is unknown, malformed or too long closes the socket", async () => {
    const refusals: [string | Uint8Array<ArrayBuffer>, number][] = [
      ["not JSON", 4400],
      ['{"type":"eval","code":"1"}', 4400],
      ['{"type":"pause","extra":1}', 4400],
      ['{"type":"set","channel":-1,"value":1}', 4400],
      ['{"type":"set","channel":0,"value":1e999}', 4400],
      ['{"type":"act","action":{"type":"constructor"}}', 4400],
      [" ".repeat(1001), 4413],
      [new Uint8Array(4), 4413],
    ];
    for (const [message, code] of refusals) {
      using tab = new SocketTab(url);
      await tab.until();
      tab.socket.send(message);
      expect((await tab.closed).code).toBe(code);
    }
  });

  await step("a flood closes its own socket, and no other", async () => {
    using bystander = new SocketTab(url), flooder = new SocketTab(url);
    await Promise.all([bystander.until(), flooder.until()]);
    for (let count = 0; count < 20_000; count++) flooder.send({ type: "drawn" });
    // Messages that are left unread can reset the connection, and lose the closing code.
    const signal = AbortSignal.timeout(30_000);
    await Promise.race([flooder.closed, new Promise((resolve) => signal.onabort = resolve)]);
    expect(flooder.socket.readyState).toBe(WebSocket.CLOSED);
    bystander.send({ type: "speed", turnsPerSecond: 5 });
    await bystander.until(({ run }) => run.speed === 5);
  });

  await step("a busy port is named", async () => {
    await expect(startDashboard({ port: +port })).rejects.toThrow(`${port}: the port is in use`);
  });
});

Deno.test({
  name: "any other host needs the token in the printed link",
  // Elsewhere, 127.0.0.1 is the only loopback address.
  ignore: Deno.build.os !== "linux",
  async fn() {
    using dashboard = await started({ host: "127.0.0.2" });
    const { url } = dashboard, { search } = new URL(url);
    expect(search).toMatch(/^\?token=[\da-f]{32}$/);
    for (const query of ["", "?token=", `?token=${"0".repeat(32)}`]) {
      expect(await statusOf(url, `/${query}`)).toBe(403);
      expect(await statusOf(url, `/api/live${query}`, UPGRADE)).toBe(403);
    }
    expect(await statusOf(url, `/${search}`, { Host: "rebound.example" })).toBe(403);
    const response = await fetch(url);
    await response.body!.cancel();
    const [Cookie] = response.headers.get("set-cookie")!.split(";");
    expect(await statusOf(url, "/api/live", { ...UPGRADE, Cookie })).toBe(101);
  },
});

Deno.test("without a port, a second dashboard takes the next free one", async () => {
  using first = await started({ port: undefined }), second = await started({ port: undefined });
  expect(second.url).not.toBe(first.url);
  expect(await statusOf(second.url, "/api/state")).toBe(200);
});
