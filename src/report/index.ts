import type { Report } from "../machine/diagnostic.js";
import type { AsyncOptions } from "../validate/options.js";
import { validate } from "../validate/parse.js";
import type { Source } from "../validate/source.js";
import { markup } from "./markup.js";
import { REPORT_POLICY } from "./policy.js";

export { REPORT_POLICY, REPORT_SOURCES } from "./policy.js";

export interface ReportOptions extends AsyncOptions {
  /** The file's name, for the heading. */
  readonly name?: string | undefined;
}

/** One self-contained HTML page about a file, in chunks. Its return value is what `validate` would give. */
export async function* htmlReport(source: Source, options: ReportOptions = {}): AsyncGenerator<string, Report> {
  const report = await validate(source, options);
  yield markup`<!doctype html><html lang="en"><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${REPORT_POLICY}">
<title>${options.name ?? "X12 report"}</title>
<p id="verdict">${report.valid ? "No errors found" : "This file has errors"}</p>
<ol>${report.diagnostics.map(({ message }) => markup`<li>${message}</li>`)}</ol>`.text;
  return report;
}
