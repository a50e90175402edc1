import type { Context } from "../../components/context.ts";

export const handler = {
  GET({ req, state }: Context): Response {
    if (req.headers.get("upgrade")?.toLowerCase() !== "websocket") {
      return new Response("This address takes a WebSocket.\n", { status: 426 });
    }
    if (state.hub.full) return new Response("Too many tabs are open.\n", { status: 503 });
    const { socket, response } = Deno.upgradeWebSocket(req);
    socket.addEventListener("open", () => {
      const tab = state.hub.join({
        get bufferedAmount() {
          return socket.bufferedAmount;
        },
        send: (text) => socket.readyState === WebSocket.OPEN && socket.send(text),
      });
      state.listen(socket, (message) => tab.receive(message));
      socket.addEventListener("close", () => tab.leave());
    });
    return response;
  },
};
