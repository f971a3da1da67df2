// What `/edi/query` answers. The page's script reads it too, so this imports nothing.

/** A node that a path selects, or just the text of an expression's value. */
export interface Match {
  readonly text: string;
  readonly truncated?: true;
  readonly path?: string;
  readonly id?: string;
  readonly name?: string | undefined;
  readonly description?: string | undefined;
  readonly index?: number;
  readonly line?: number;
}

export interface Matches {
  readonly count: number;
  /** Perhaps only the first of them. */
  readonly matches: readonly Match[];
}
