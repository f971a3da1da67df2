// One input on its way to an output. Whatever its format, it becomes X12 and is checked as it goes by.
import type { Report } from "../machine/diagnostic.js";
import { startRun } from "../validate/parse.js";
import type { Run } from "../validate/run.js";
import { chunksOf, forSource } from "../validate/source.js";
import type { Source } from "../validate/source.js";
import { WriteError } from "../write/writer/error.js";
import { detectFormat, peek } from "./detect.js";
import type { InputFormat } from "./detect.js";
import { ConvertError } from "./error.js";
import type { ConvertOptions } from "./options.js";
import type { Rows, TablePlan } from "./tables/index.js";

export type Chunk = string | Uint8Array;

/** X12, and the options to read it with. */
type Opened = [x12: AsyncIterable<Uint8Array>, options: ConvertOptions];

const CSV_NAME = /\.[ct]sv$/i;

/** It can be used once, by `text` or by `rows`. They throw a `ConvertError` for an input that cannot be converted. */
export class Job {
  /** These are known once reading has begun. */
  format: InputFormat | undefined = undefined;
  run: Run | undefined = undefined;
  readonly warnings: string[] = [];
  /** A message for each kind of transaction that the table schema is not for. */
  readonly skipped: string[] = [];

  constructor(
    private readonly source: Source,
    private readonly options: ConvertOptions,
    /** Is called only if tables are needed. */
    private readonly plan: () => Promise<TablePlan>,
  ) {}

  get report(): Report {
    return (this.run ?? startRun("", this.options)).report();
  }

  /** For X12, JSON, NDJSON and XML. An export has no XML declaration and no final line break. */
  text(): AsyncGenerator<Chunk> {
    const { to } = this.options;
    const warn = (message: string): void => void this.warnings.push(message);
    return this.through(async function* (run, x12, options) {
      if (to === "json" || to === "xml") yield* (await import("./export.js")).exportOf(run, x12, { ...options, to });
      else if (to === "x12") yield* (await import("./x12/rewrite.js")).rewrite(run, x12, options, warn);
      else {
        const { itemsOf } = await import("./items.js");
        for await (const items of itemsOf(run, x12, options)) yield `${items.map(({ json }) => json).join("\n")}\n`;
      }
    });
  }

  /** What a stage makes of the X12, which it must read with the run that it is given. */
  async *through(stage: (run: Run, ...opened: Opened) => AsyncIterable<Chunk>): AsyncGenerator<Chunk> {
    try {
      const [x12, options] = await this.open();
      yield* stage((this.run = startRun(x12, options)), x12, options);
    } catch (error) {
      throw asConvertError(error);
    }
  }

  async *rows(): AsyncGenerator<Rows> {
    try {
      const plan = await this.plan();
      const { readTables } = await import("./tables/index.js");
      const [x12, options] = await this.open();
      const tables = readTables(x12, plan, options);
      this.run = tables.run;
      yield* tables;
      this.warnings.push(...tables.warnings);
      this.skipped.push(...tables.skipped);
    } catch (error) {
      throw asConvertError(error);
    }
  }

  private async open(): Promise<Opened> {
    const options = forSource(this.source, this.options);
    const { to, from, schema, schemas, fileName = "", signal } = options;
    const [start, chunks] = await peek(chunksOf(this.source, signal));
    const mayBeCsv = to === "x12" && ((schema ?? schemas) !== undefined || CSV_NAME.test(fileName));
    const format = (this.format = from ?? detectFormat(start, mayBeCsv));
    if (format === "x12") return [chunks, options];
    const x12 =
      format === "csv"
        ? this.fromCsv(chunks, options)
        : (await import("./back/exports.js")).exportsToX12(chunks, format, options);
    return [x12, { ...options, encoding: undefined }];
  }

  // eslint-disable-next-line require-yield
  private async *fromCsv(_chunks: AsyncIterable<Uint8Array>, _options: ConvertOptions): AsyncGenerator<Uint8Array> {
    throw new ConvertError("CSV cannot be read back yet");
  }
}

function asConvertError(error: unknown): unknown {
  return error instanceof WriteError ? new ConvertError(error.message, { cause: error }) : error;
}
