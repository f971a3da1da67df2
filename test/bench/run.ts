// npm run bench [-- SECTION...] [--claims FILE]. Every figure is a whole process, start-up included.
import { createWriteStream, linkSync, mkdirSync, mkdtempSync, readFileSync, rmSync, statSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { parseArgs } from "node:util";
import { COMMAND } from "../support.js";
import { ITEMS, load } from "./load.js";
import type { Damage, Kind } from "./load.js";
import { compare, measure, subject } from "./measure.js";
import type { Measurement } from "./measure.js";
import { measureServer } from "./server.js";

const { values, positionals } = parseArgs({ allowPositionals: true, options: { claims: { type: "string" } } });
const folder = mkdtempSync(join(tmpdir(), "x12kit-bench-"));
const ROUNDS = 7;

async function write(name: string, kind: Kind, items: number, damage?: Damage) {
  await pipeline(load(kind, items, damage), createWriteStream(join(folder, name)));
  return join(folder, name);
}

const claims = values.claims ?? (await write("837.edi", "837", ITEMS[837]));
const claimCount = readFileSync(claims, "latin1").split("CLM*").length - 1;
let tenfold: Promise<string> | undefined;
const manyClaims = () => (tenfold ??= write("837x10.edi", "837", 10 * ITEMS[837]));

const split = (file: string) => [subject("x12-parser.js"), file];
const validate = (...args: string[]) => [COMMAND, "validate", ...args];
const size = (file: string) => `${(statSync(file).size / 1e6).toFixed(0)} MB`;

function check(holds: boolean, what: string) {
  if (!holds) throw new Error(`the benchmark measured the wrong thing: ${what}`);
}

interface Target {
  against?: [name: string, Measurement];
  time?: number;
  megabytes?: number;
  memory?: number;
  status?: number;
}

function row(work: string, { seconds, megabytes, status }: Measurement, target: Target = {}) {
  check(status === (target.status ?? 0), `${work} ended with status ${status}`);
  const [name, base] = target.against ?? [];
  const limits = [
    [base && seconds / base.seconds, target.time, `${target.time}x the time`],
    [megabytes, target.megabytes, `${target.megabytes} MB`],
    [base && megabytes / base.megabytes, target.memory, `${target.memory}x the memory`],
  ].filter(([, limit]) => limit !== undefined);
  const ratio = base ? `${(seconds / base.seconds).toFixed(2)}x ${name}` : "";
  const verdict = limits.map(([actual, limit, text]) => `${text}${actual! <= limit! ? "" : " MISSED"}`).join(", ");
  console.log(`| ${work} | ${seconds.toFixed(2)} s | ${megabytes.toFixed(0)} MB | ${ratio} | ${verdict} |`);
}

const sections = {
  async validate() {
    const all = await compare(ROUNDS, {
      split: split(claims),
      scan: [subject("byte-scan.js"), claims],
      validate: validate(claims),
      parse: [subject("parse.js"), claims],
      query: [COMMAND, "query", "//2300/CLM01", claims],
    });
    const against: Target["against"] = ["x12-parser", all.split];
    check(all.query.lines === claimCount && all.parse.output.startsWith("true"), "a wrong result");
    row(`x12-parser, splitting ${size(claims)} of 837`, all.split);
    row("node-x12, splitting it", await measure([subject("node-x12.js"), claims]), { against });
    row("a bare byte scan of it", all.scan, { against });
    row("`validate` it", all.validate, { against, time: 0.5, megabytes: 120 });
    row("`parse` it to a tree", all.parse, { against, time: 0.7, megabytes: 150 });
    row("`query //2300/CLM01`", all.query, { against, time: 1 });
  },

  async others() {
    for (const kind of ["835", "834"] as const) {
      const file = await write(`${kind}.edi`, kind, ITEMS[kind]);
      const all = await compare(ROUNDS, { split: split(file), validate: validate(file) });
      row(`\`validate\` ${size(file)} of ${kind}`, all.validate, {
        against: ["x12-parser", all.split],
        time: 0.5,
        megabytes: 120,
      });
    }
  },

  async small() {
    const file = await write("one.edi", "837", 1);
    const all = await compare(3 * ROUNDS, { split: split(file), validate: validate(file) });
    row("`validate` one claim", all.validate, { against: ["x12-parser", all.split], time: 2 });
  },

  async dirty() {
    const faulty = await write("faulty.edi", "837", ITEMS[837], (segment) => segment.replace(/^(CLM.*)\*Y$/, "$1*Q"));
    const blank = await write("blank.edi", "837", ITEMS[837], (segment) =>
      segment.replace(/^(HL\*\d+\*\d*\*)\d+/, "$1"),
    );
    const all = await compare(3, { clean: validate(claims), faulty: validate(faulty), blank: validate(blank) });
    const target: Target = { against: ["the clean file", all.clean], time: 3, status: 1 };
    row("`validate` with a fault in every claim", all.faulty, target);
    row("`validate` with every HL03 blank", all.blank, target);
  },

  async scale() {
    const file = await manyClaims();
    const all = await compare(3, { one: validate(claims), ten: validate(file) });
    row(`\`validate\` ${size(file)}, one transaction`, all.ten, { against: ["14 MB", all.one], time: 11, memory: 1.3 });
    row("`validate` 1 GB from a pipe", await measure(validate("-"), load("837", 72 * ITEMS[837])), { megabytes: 150 });
  },

  async jobs() {
    const inbox = join(folder, "inbox");
    const file = await write("copy.edi", "837", ITEMS[837]);
    mkdirSync(inbox);
    for (let number = 10; number < 50; number++) linkSync(file, join(inbox, `${number}.edi`));
    const { one, two } = await compare(3, { one: validate(inbox), two: validate(inbox, "--jobs", "2") });
    check(one.output === two.output && one.lines === two.lines, "--jobs changed the output");
    row("`validate` 40 such files, `--jobs 2`", two, { against: ["one job", one], time: 0.625 });
  },

  async iterate() {
    const walk = async (file: string, count: number) => {
      const { output, ...rest } = await measure([subject("iterate.js"), file]);
      const [found, milliseconds] = output.split(" ").map(Number);
      check(found === count, `iterate found ${found} claims`);
      return { ...rest, output, seconds: milliseconds / 1000 };
    };
    const one = await walk(claims, claimCount);
    row("`iterate` over the claims (the walk alone)", one);
    row("the same over ten times as many", await walk(await manyClaims(), 10 * ITEMS[837]), {
      against: ["that", one],
      time: 11,
    });
  },

  async convert() {
    for (const flags of ["--to ndjson", "--to csv --schema key-fields"]) {
      const convert = (file: string) => [COMMAND, "convert", file, ...flags.split(" ")];
      const all = await compare(ROUNDS, { split: split(claims), convert: convert(claims) });
      check(all.convert.lines >= claimCount, "too few rows");
      row(`\`convert ${flags}\``, all.convert, { against: ["x12-parser", all.split], time: 2, megabytes: 200 });
      row("the same at ten times the size", await measure(convert(await manyClaims())), {
        against: ["14 MB", all.convert],
        megabytes: 200,
      });
    }
  },

  async server() {
    const { seconds, peakMegabytes, slowestHealthMs, allCountsRight } = await measureServer(claims, claimCount);
    check(allCountsRight, "the server's counts");
    const work = `\`serve\`, 20 uploads at once (slowest \`/health\`: ${Math.round(slowestHealthMs)} ms)`;
    row(work, { seconds, megabytes: peakMegabytes, status: 0, lines: 0, output: "" }, { megabytes: 500 });
  },
};

try {
  const unknown = positionals.find((name) => !(name in sections));
  if (unknown) throw new Error(`there is no section ${unknown}; there are ${Object.keys(sections).join(", ")}`);
  console.log(`Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0]?.model}\n`);
  console.log("| Work | Time | Peak memory | Ratio | Target: at most |\n| --- | --- | --- | --- | --- |");
  for (const [name, section] of Object.entries(sections))
    if (positionals.length === 0 || positionals.includes(name)) await section();
} finally {
  rmSync(folder, { recursive: true });
}
