// Twenty uploads at once to the built command, with /health polled meanwhile.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createReadStream } from "node:fs";
import { request } from "node:http";
import type { IncomingMessage } from "node:http";
import type { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { COMMAND } from "../support.js";

const UPLOADS = 20;
const POLL_MS = 50;
const CLAIM = Buffer.from('{"objectType":"CLAIM"');

/** Prints the server's peak in kilobytes as it exits. On Linux, maxRSS would count the process that started it too. */
const REPORT_PEAK = `
  import { existsSync, readFileSync, writeSync } from "node:fs";
  const status = "/proc/self/status";
  process.on("exit", () => {
    const peak = existsSync(status) && /VmHWM:\\s*(\\d+)/.exec(readFileSync(status, "utf8"))?.[1];
    writeSync(3, peak || String(process.resourceUsage().maxRSS));
  });`;

/** How many lines come back, or -1 if one of them is not a whole claim. */
async function countClaims(response: IncomingMessage): Promise<number> {
  let count = 0;
  let isRight = response.statusCode === 200;
  let rest = Buffer.alloc(0);
  for await (const chunk of response) {
    const bytes = Buffer.concat([rest, chunk]);
    let start = 0;
    for (let end; (end = bytes.indexOf("\n", start)) >= 0; start = end + 1, count++)
      isRight &&= CLAIM.equals(bytes.subarray(start, start + CLAIM.length)) && bytes[end - 1] === "}".charCodeAt(0);
    rest = bytes.subarray(start);
  }
  return isRight && rest.length === 0 ? count : -1;
}

async function upload(url: string, file: string): Promise<number> {
  const post = request(`${url}/edi/json?ndjson=true`, { method: "POST" });
  const counted = once(post, "response").then(([response]) => countClaims(response));
  return (await Promise.all([counted, pipeline(createReadStream(file), post)]))[0];
}

/** Each on a new connection, as a load balancer would ask. */
async function slowestHealth(url: string, isDone: () => boolean): Promise<number> {
  let slowest = 0;
  do {
    const started = performance.now();
    const [response] = await once(request(`${url}/health`, { agent: false }).end(), "response");
    if (JSON.parse(await text(response)).status !== "ok") throw new Error("/health did not say ok");
    slowest = Math.max(slowest, performance.now() - started);
    await sleep(POLL_MS);
  } while (!isDone());
  return slowest;
}

export async function measureServer(
  file: string,
  claims: number,
): Promise<{ seconds: number; peakMegabytes: number; slowestHealthMs: number; allCountsRight: boolean }> {
  const preload = `data:text/javascript,${encodeURIComponent(REPORT_PEAK)}`;
  const server = spawn(process.execPath, ["--import", preload, COMMAND, "serve", "--port", "0"], {
    stdio: ["ignore", "pipe", "pipe", "pipe"],
    env: { ...process.env, X12KIT_TOKEN: undefined },
  });
  const [stdout, stderr, peak] = server.stdio.slice(1) as Readable[];
  const [log, kilobytes] = [text(stderr), text(peak)];
  try {
    const url = await Promise.race([
      once(stdout, "data").then(([line]) => /http\S+/.exec(line)?.[0]),
      log.then(() => ""),
    ]);
    if (!url) throw new Error(`the server did not start: ${await log}`);
    const started = performance.now();
    let seconds: number | undefined;
    const [counts, slowestHealthMs] = await Promise.all([
      Promise.all(Array.from({ length: UPLOADS }, () => upload(url, file))).finally(() => {
        seconds = (performance.now() - started) / 1000;
      }),
      slowestHealth(url, () => seconds !== undefined),
    ]);
    server.kill("SIGTERM");
    const peakMegabytes = Number.parseInt(await kilobytes) / 1024;
    return { seconds, peakMegabytes, slowestHealthMs, allCountsRight: counts.every((count) => count === claims) };
  } finally {
    server.kill("SIGKILL");
  }
}
