/** Something that cannot be written as X12: a value that holds a delimiter, an unknown field, a segment out of turn. */
export class WriteError extends Error {
  override readonly name = "WriteError";

  constructor(
    /** The fault, without its place. */
    readonly reason: string,
    /** The place: in a record, as `claims[0].chargeAmount`; in a document, its path; else the element's id. */
    readonly path: string,
  ) {
    super(path === "" ? reason : `${path}: ${reason}`);
  }
}
