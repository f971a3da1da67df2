import type { Either } from "fp-ts/lib/Either.js";
import { left, right } from "../../codelists/either.js";
import type { Constraint } from "../query/cursor-constraints.js";
import { findElement } from "../query/cursor-element.js";
import type { NavigationError } from "../query/cursor-failure.js";
import { ancestorsOf, endOfFile, findAll, follow, parentRow, stepFrom } from "../query/cursor-moves.js";
import type { Arrival } from "../query/cursor-moves.js";
import { Probe } from "../query/cursor-probe.js";
import type { Step, Target } from "../query/cursor-probe.js";
import { successorsOf } from "../query/cursor-reach.js";
import type { Successor } from "../query/cursor-reach.js";
import { standOn } from "../query/cursor-search.js";
import { spotAt } from "../tree/spot.js";
import type { Spot } from "../tree/spot.js";
import type { Element, Segment, X12Node } from "./nodes.js";

/** The moves that every node has. A document stands on its first segment, a loop on its opener, an element on its segment. */
export abstract class Cursor {
  /** @internal */
  readonly spot: Spot;

  /** @internal */
  constructor(spot: Spot) {
    this.spot = spot;
  }

  /** @internal */
  protected abstract nodeAt(spot: Spot): X12Node;

  /**
   * The next segment that fits, with constraints on its elements from the first. It looks forward through the loops that
   * are open here, and enters no other loop beyond its first segment.
   */
  find(target: Target, ...constraints: Constraint[]): Either<NavigationError, Segment> {
    return this.sequence([target, ...constraints]);
  }

  /** One `find` after another, each from the segment that the one before found. */
  sequence(...steps: Step[]): Either<NavigationError, Segment> {
    return this.#arrive(follow(this.spot, steps));
  }

  /** All that `find` gives, again and again from its last result. None is an empty array; only unreachable is a Left. */
  iterate(target: Target, ...constraints: Constraint[]): Either<NavigationError, Segment[]> {
    const rows = findAll(this.spot, new Probe(target, constraints));
    return Array.isArray(rows) ? right(rows.map((row) => this.#segment(row))) : left(rows);
  }

  /** How many `iterate` gives. */
  count(target: Target, ...constraints: Constraint[]): Either<NavigationError, number> {
    const rows = findAll(this.spot, new Probe(target, constraints));
    return Array.isArray(rows) ? right(rows.length) : left(rows);
  }

  /** The first segment of the loop around it; from such a segment, that of the next loop out. */
  parent(): Either<NavigationError, Segment> {
    return this.#arrive(parentRow(this.spot));
  }

  /** Its parent, that one's parent, and so on up to ISA. */
  ancestors(): Segment[] {
    return ancestorsOf(this.spot).map((row) => this.#segment(row));
  }

  /** The segment `count` later in the file, whatever loop it is in. */
  next(count = 1): Either<NavigationError, Segment> {
    return this.#arrive(stepFrom(this.spot, count, 1));
  }

  /** The segment `count` earlier in the file, whatever loop it is in. */
  prev(count = 1): Either<NavigationError, Segment> {
    return this.#arrive(stepFrom(this.spot, count, -1));
  }

  /** The file's first segment. */
  first(): Either<NavigationError, Segment> {
    return this.#arrive(endOfFile(this.spot, "first"));
  }

  /** The file's last segment. */
  last(): Either<NavigationError, Segment> {
    return this.#arrive(endOfFile(this.spot, "last"));
  }

  /** An element by its position, its id (`CLM05-1`), its name or a pattern on that. A blank one is absent. */
  element(element: number | Target, component?: number, repeat?: number): Either<NavigationError, Element> {
    const found = findElement(this.spot, element, component, repeat);
    return "row" in found ? right(this.nodeAt(found) as Element) : left(found);
  }

  /** What may come after it by the grammar, and so what `find` can look for; the innermost loop's first. */
  successors(): Successor[] {
    return successorsOf(standOn(this.spot));
  }

  #segment(row: number): Segment {
    return this.nodeAt(spotAt(this.spot.tree, row)) as Segment;
  }

  #arrive(arrival: Arrival): Either<NavigationError, Segment> {
    return typeof arrival === "number" ? right(this.#segment(arrival)) : left(arrival);
  }
}
