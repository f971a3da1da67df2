// Importing this registers the matchers and the snapshot serializer with vitest, if that is installed.
import type { DiagnosticCode } from "../src/machine/diagnostic.js";
import type { X12Node } from "../src/document/nodes.js";
import type { Constraint } from "../src/query/cursor-constraints.js";
import type { ParseOptions } from "../src/validate/options.js";
import type { Input } from "../src/validate/source.js";
import { toBeValidX12, toHaveDiagnostic } from "./diagnostic-matchers.js";
import type { DiagnosticPattern } from "./diagnostic-matchers.js";
import { toEqualX12 } from "./equality.js";
import type { EqualityOptions } from "./equality.js";
import type { SegmentExpectation, Structure } from "./expectation.js";
import { optional } from "./optional.js";
import { toContainSegment, toHaveStructure } from "./segment-matchers.js";
import { serializer } from "./serializer.js";

export { arbitraryX12 } from "./arbitraries.js";
export { absent, S, unreachable } from "./expectation.js";
export type { Expectation, SegmentExpectation, StructureOptions } from "./expectation.js";
export type { DiagnosticPattern, EqualityOptions };

/** Each takes a document, a node, or X12 as text or bytes. A mistake in what is expected throws, also under `.not`. */
export interface X12Matchers<Result = unknown> {
  /** Each expectation is met from here, as `find` would look, by a segment of its own. */
  toHaveStructure(...structure: Structure): Result;
  /** There is such a segment at any depth. */
  toContainSegment(target: string | RegExp, ...constraints: Constraint[]): Result;
  toContainSegment(expectation: SegmentExpectation): Result;
  /** There is no error. With options, text or a document is read again. It takes a report too. */
  toBeValidX12(options?: ParseOptions): Result;
  /** There is a diagnostic with this code, these fields, or both. It takes a report too. */
  toHaveDiagnostic(expected: DiagnosticCode | DiagnosticPattern, fields?: DiagnosticPattern): Result;
  /** It has the same segments, and each element the same value. */
  toEqualX12(expected: X12Node | Input, options?: EqualityOptions): Result;
}

declare module "vitest" {
  // eslint-disable-next-line @typescript-eslint/no-explicit-any, @typescript-eslint/no-empty-object-type -- must be as vitest declares it
  interface Matchers<T = any> extends X12Matchers<T> {}
}

const vitest = await optional(import("vitest"));
vitest?.expect.extend({ toHaveStructure, toContainSegment, toBeValidX12, toHaveDiagnostic, toEqualX12 });
vitest?.expect.addSnapshotSerializer(serializer);
