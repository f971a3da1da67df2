import { once } from "node:events";
import { request } from "node:http";
import type { IncomingMessage } from "node:http";
import { connect } from "node:net";
import { onTestFinished } from "vitest";
import { serve } from "../../src/server/index.js";
import type { ServeOptions } from "../../src/server/index.js";

/** A server on a free loopback port that lasts for one test, and what it has logged. */
export async function start(options: ServeOptions = {}) {
  const log: string[] = [];
  const server = await serve({ port: 0, log: (line) => log.push(line), ...options });
  onTestFinished(() => server.close({ graceSeconds: 0 }));
  const post = (path: string, body: BodyInit, headers = {}) =>
    fetch(server.url + path, { method: "POST", body, headers });
  return { ...server, log, post };
}

export function form(files: Record<string, string | Uint8Array>, field = "files") {
  const data = new FormData();
  for (const [name, content] of Object.entries(files)) data.append(field, new Blob([content]), name);
  return data;
}

/** An upload that the test writes bit by bit. */
export function begin(url: string, headers = {}) {
  const upload = request(url, { method: "POST", headers });
  upload.on("error", () => undefined).flushHeaders();
  onTestFinished(() => void upload.destroy());
  const reply = new Promise<IncomingMessage>((resolve) => upload.once("response", resolve));
  return { upload, reply };
}

/** A bare connection that reads nothing until it is resumed, with the head of a request sent on it. */
export async function dial(url: string, length: number, headers = "Connection: close\r\n") {
  const { hostname, port, pathname, search, host } = new URL(url);
  const socket = connect(Number(port), hostname).pause();
  onTestFinished(() => void socket.destroy());
  await once(socket, "connect");
  socket.write(`POST ${pathname}${search} HTTP/1.1\r\nHost: ${host}\r\nContent-Length: ${length}\r\n${headers}\r\n`);
  return socket;
}

/** Resolves once the last byte has been handed to the system. */
export const send = (socket, body) =>
  new Promise<void>((resolve, reject) => socket.write(body, (error) => (error ? reject(error) : resolve())));
