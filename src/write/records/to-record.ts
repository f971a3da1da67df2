import type { X12Node } from "../../document/nodes.js";
import type { Slot } from "../../grammar/slots.js";
import { ROOT } from "../../tree/columns.js";
import type { Spot } from "../../tree/spot.js";
import type { Tree } from "../../tree/tree.js";
import { AncestorReader } from "./ancestors.js";
import type { Inheritance } from "./ancestors.js";
import { isItemSlot } from "./lineage.js";
import { RecordReader } from "./reader.js";
import type { Transform } from "./reader.js";
import { copyOf, isRecord } from "./record.js";
import type { Irregularities, X12Record } from "./record.js";

/** Options of `toRecord`. */
export interface RecordOptions {
  /**
   * Whether a loop carries the fields of the loops around it and of its envelope. By default only an item does, such
   * as a claim, a payment or a member.
   */
  readonly ancestors?: boolean | undefined;
  /** By the id (`NM1`, `2400`) or name (`serviceLines`) of a segment or loop, a function for each of its instances. */
  readonly transform?: Readonly<Record<string, Transform | undefined>> | undefined;
}

function irregularitiesOf(inherited: readonly Inheritance[]): Record<string, Irregularities> | undefined {
  let found: Record<string, Irregularities> | undefined;
  for (const { name, irregular } of inherited) if (irregular) (found ??= {})[name] = irregular;
  return found;
}

/** Reads many records. Loops that come one after another share what they inherit, which must not be changed. */
export class Records {
  private readonly reader: RecordReader;
  private readonly ancestors: AncestorReader;
  private readonly texts = new WeakMap<Inheritance, string>();

  constructor(private readonly options: RecordOptions = {}) {
    this.reader = new RecordReader(options.transform);
    this.ancestors = new AncestorReader(this.reader);
  }

  /** The record of the file, a loop or a segment, with nothing of its ancestors. */
  own(tree: Tree, row: number): X12Record {
    return this.reader.read(tree, row) as X12Record;
  }

  /** What it carries of each ancestor, nearest first. */
  inherited(tree: Tree, row: number): Inheritance[] {
    if (row === ROOT || !tree.isLoop(row)) return [];
    return (this.options.ancestors ?? isItemSlot(tree.slot(row) as Slot)) ? this.ancestors.read(tree, row) : [];
  }

  /** Both, merged. */
  record({ tree, row }: Pick<Spot, "tree" | "row">, copy: <T>(shared: T) => T = (shared) => shared): X12Record {
    const record = this.own(tree, row);
    if (!isRecord(record)) return record;
    const inherited = this.inherited(tree, row);
    for (const { fields } of inherited)
      for (const key in fields) if (record[key] === undefined) record[key] = copy(fields[key]);
    const irregular = irregularitiesOf(inherited);
    if (irregular) record._ancestors = copy(irregular);
    return record;
  }

  /** `JSON.stringify` of `record`, but each ancestor's text is made only once. */
  json({ tree, row }: Pick<Spot, "tree" | "row">): string {
    if (this.options.transform) return JSON.stringify(this.record({ tree, row }));
    let text = JSON.stringify(this.own(tree, row)).slice(1, -1);
    const inherited = this.inherited(tree, row);
    for (const one of inherited) {
      let part = this.texts.get(one);
      if (part === undefined) this.texts.set(one, (part = JSON.stringify(one.fields).slice(1, -1)));
      if (part !== "") text += text === "" ? part : `,${part}`;
    }
    const irregular = irregularitiesOf(inherited);
    if (irregular) text += `${text && ","}"_ancestors":${JSON.stringify(irregular)}`;
    return `{${text}}`;
  }
}

/** One for each file and choice of `ancestors`, so that streamed loops find their ancestors already read. */
const shared = new WeakMap<object, Map<boolean | undefined, Records>>();

function recordsFor({ context }: Tree, options: RecordOptions): Records {
  if (options.transform) return new Records(options);
  const { ancestors } = options;
  const known = shared.get(context) ?? new Map<boolean | undefined, Records>();
  if (!known.has(ancestors)) shared.set(context, known.set(ancestors, new Records({ ancestors })));
  return known.get(ancestors) as Records;
}

/**
 * A document, transaction, loop or segment as a new plain object, keyed by the grammar's names, with typed values.
 * Give one of the generated types as `T` to have its fields checked.
 */
export function toRecord<T extends object = X12Record>(node: X12Node, options: RecordOptions = {}): T {
  const spot = (node as X12Node | undefined)?.spot;
  if (!spot || spot.position > 0)
    throw new TypeError(`toRecord takes a document, a loop or a segment${spot ? "; an element has a value" : ""}`);
  return recordsFor(spot.tree, options).record(spot, copyOf) as T;
}
