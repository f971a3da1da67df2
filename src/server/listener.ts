// Joins the app to Node's HTTP server.
import type { IncomingMessage, ServerResponse } from "node:http";
import { getRequestListener } from "@hono/node-server";
import type { Client } from "./exchange.js";

export type Handler = (request: Request, client: Client) => Promise<Response>;
export type Listener = (incoming: IncomingMessage, outgoing: ServerResponse) => void;

/** The body is read from Node's stream, since the web stream that Node 20 makes of it does not slow the sender. */
function clientOf(incoming: IncomingMessage, outgoing: ServerResponse): Client {
  const gone = new AbortController();
  outgoing.once("close", () => gone.abort());
  if (outgoing.destroyed) gone.abort();
  return { body: incoming, signal: gone.signal, disconnect: () => outgoing.destroy() };
}

/**
 * After an early reply. A client that is still sending reads nothing yet, and a connection that is closed on it loses
 * the reply. So the rest of the upload is dropped, though not for ever.
 */
function dropRest(incoming: IncomingMessage, mostMs: number): Promise<void> {
  const { socket } = incoming;
  if (incoming.complete || socket.destroyed) return Promise.resolve();
  return new Promise((resolve) => {
    const timer = setTimeout(() => socket.destroy(), mostMs).unref();
    const done = (): void => {
      clearTimeout(timer);
      socket.off("close", done);
      resolve();
    };
    socket.once("close", done);
    incoming.once("end", done).resume();
  });
}

export function listenerOf(handle: Handler, idleMs: number): Listener {
  const listener = getRequestListener(
    async (request, bindings) => {
      const { incoming, outgoing } = bindings as { incoming: IncomingMessage; outgoing: ServerResponse };
      const response = await handle(request, clientOf(incoming, outgoing));
      if (incoming.complete || !response.body || response.status === 408) return response;
      if (outgoing.shouldKeepAlive) {
        outgoing.once("finish", () => void dropRest(incoming, idleMs));
        return response;
      }
      // Node closes this connection as soon as the reply ends, so the end must wait.
      const held = new TransformStream({ flush: () => dropRest(incoming, idleMs) });
      return new Response(response.body.pipeThrough(held), response);
    },
    { hostname: "localhost", overrideGlobalObjects: false, autoCleanupIncoming: false },
  );
  return (incoming, outgoing) => void listener(incoming, outgoing);
}
