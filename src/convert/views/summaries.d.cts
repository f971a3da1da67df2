// The shape of generated/summaries.cjs, which is built from grammars/summaries.yaml.

/** What one loop adds to a file's summary. Each expression is read from that loop. */
interface Measures {
  readonly sets: readonly string[];
  readonly loops: readonly string[];
  readonly counts?: "claims" | "members";
  readonly serviceLines?: string;
  readonly charges?: string;
  readonly paid?: string;
  readonly patient?: readonly (readonly string[])[];
  readonly providers?: readonly string[];
  readonly dates?: readonly string[];
}

declare const summaries: readonly Measures[];
export = summaries;
