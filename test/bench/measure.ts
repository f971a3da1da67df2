import { spawn } from "node:child_process";
import { once } from "node:events";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { fileURLToPath } from "node:url";

export interface Measurement {
  seconds: number;
  megabytes: number;
  status: number;
  lines: number;
  /** The start of what it printed. */
  output: string;
}

export const subject = (name: string) => fileURLToPath(new URL(`subjects/${name}`, import.meta.url));

/** Runs Node once, from start to exit. */
export async function measure(args: string[], input?: Iterable<string>): Promise<Measurement> {
  const start = performance.now();
  const child = spawn(process.execPath, ["--require", subject("peak.cjs"), ...args], {
    stdio: ["pipe", "pipe", "ignore", "pipe"],
  });
  let [peaks, output, lines] = ["", "", 0];
  child.stdio[3]!.on("data", (data) => (peaks += data));
  child.stdout!.on("data", (data: Buffer) => {
    if (output.length < 1000) output += data.subarray(0, 1000);
    for (let at = data.indexOf(10); at >= 0; at = data.indexOf(10, at + 1)) lines++;
  });
  const [[status]] = await Promise.all([once(child, "close"), pipeline(Readable.from(input ?? []), child.stdin!)]);
  const megabytes = (Math.max(...peaks.trim().split("\n").map(Number)) * 1024) / 1e6;
  return { seconds: (performance.now() - start) / 1000, megabytes, status, lines, output };
}

/** Runs each in turn, several times over, so that a slow spell hits all alike. Gives median times and greatest peaks. */
export async function compare<Name extends string>(rounds: number, commands: Record<Name, string[]>) {
  const entries = Object.entries<string[]>(commands).map(([name, args]) => ({ name, args, runs: [] as Measurement[] }));
  for (let round = 0; round < rounds; round++) for (const { args, runs } of entries) runs.push(await measure(args));
  const summaries = entries.map(({ name, runs }) => {
    const median = runs.toSorted((a, b) => a.seconds - b.seconds)[runs.length >> 1];
    return [name, { ...median, megabytes: Math.max(...runs.map(({ megabytes }) => megabytes)) }];
  });
  return Object.fromEntries(summaries) as Record<Name, Measurement>;
}
