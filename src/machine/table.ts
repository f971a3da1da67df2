// The transition table: from each slot, for each segment id, the moves that could place the segment.
// Rows are worked out when a file first needs them, since most files use a small part of a guide.
import { CodeSet } from "../checks/code-set.js";
import { IntTable } from "../checks/int-table.js";
import { planOf } from "../checks/plan.js";
import type { FieldsPlan } from "../checks/plan.js";
import { elementAt } from "../grammar/model.js";
import type { Guide } from "../grammar/model.js";
import { areRivals, isLoopSlot, isSegmentSlot, loopsAround, slotsOf } from "../grammar/slots.js";
import type { LoopSlot, SegmentSlot, Slot } from "../grammar/slots.js";
import { packText } from "../reader/segment-view.js";
import type { SegmentView } from "../reader/segment-view.js";

/** `back` returns to a slot that has been passed; `assumed` enters a loop whose first segment is missing. */
export type MoveKind = "forward" | "back" | "assumed";

interface KeyCheck {
  readonly position: number;
  readonly component: number;
  readonly codes: CodeSet;
  readonly required: boolean;
}

/** A required slot that a move passes. */
export interface Requirement {
  readonly slot: Slot;
  readonly number: number;
  readonly min: number;
}

function requiredPeers(slot: Slot): Slot[] {
  return (slot.parent?.children ?? []).filter(
    (other) => other !== slot && other.position === slot.position && other.use.min > 0,
  );
}

/** What the machine needs to know of a slot. */
export class Station {
  readonly choices: (Choice | undefined)[];
  /** Where it is counted with its siblings of the same id and kind. */
  readonly tally: number;
  private fields: FieldsPlan | undefined;
  private owed: readonly Slot[] | undefined;

  constructor(
    readonly slot: Slot,
    ids: number,
  ) {
    this.choices = new Array<Choice | undefined>(isSegmentSlot(slot) ? ids : 0).fill(undefined);
    const { id, kind } = slot.use;
    this.tally = slot.parent?.children.find(({ use }) => use.id === id && use.kind === kind)?.number ?? 0;
  }

  /** The required slots that share a position with this one, or with a loop around it, and so may still come. */
  get peers(): readonly Slot[] {
    return (this.owed ??= [this.slot, ...loopsAround(this.slot)].flatMap(requiredPeers));
  }

  get plan(): FieldsPlan {
    return (this.fields ??= planOf(this.slot.opener.use.fields));
  }
}

export class Move {
  readonly slot: SegmentSlot;
  readonly station: Station;
  /** The loop that the segment starts, if it starts one. */
  readonly opens: LoopSlot | undefined;
  /** The number and the limit of what the move counts: the loop that it opens, or else the segment's slot. */
  readonly counted: number;
  readonly max: number;
  /** The depth of the loop that the target is in. */
  readonly keep: number;
  readonly isLevel: boolean;
  /** For a level, the nearest level around it. */
  readonly parentLevel: Slot | undefined;
  /** Where the loop that it opens is counted. */
  readonly loopTally: number;
  /** Required loops in the same position that start alike. While one has not come, a mistyped qualifier may mean it. */
  readonly lookalikes: readonly Requirement[];
  /** Another slot may fit the same segment, so finding that this one does is not enough. */
  contested = false;
  private readonly keys: readonly KeyCheck[];

  constructor(
    readonly kind: MoveKind,
    readonly target: Slot,
    readonly passes: readonly Requirement[],
    /** The loop that is entered without its first segment, and the required slots in it that are passed. */
    readonly assumes: LoopSlot | undefined,
    readonly skips: readonly Requirement[],
    stations: (slot: Slot) => Station,
  ) {
    this.slot = target.opener;
    this.station = stations(this.slot);
    this.opens = isLoopSlot(target) ? target : undefined;
    this.counted = target.number;
    this.max = Math.min(target.use.max, 2 ** 30);
    this.keep = target.depth - 1;
    this.isLevel = target.isLevel;
    this.parentLevel = target.isLevel ? loopsAround(target).find((loop) => loop.isLevel) : undefined;
    this.loopTally = this.opens ? stations(target).tally : 0;

    const peers = this.opens ? requiredPeers(target) : [];
    this.lookalikes = peers.filter((peer) => peer.opener.use.id === this.slot.use.id).map(requirement);
    this.keys = this.slot.use.keys.map(([position, component]) => {
      const element = elementAt(this.slot.use.fields, position, component);
      const required = element?.required === true && elementAt(this.slot.use.fields, position)?.required === true;
      return { position, component, codes: CodeSet.of(element?.codes ?? []), required };
    });
  }

  /** Whether the segment has the codes that tell this slot from others. */
  fits(view: SegmentView): boolean {
    const { keys } = this;
    for (let at = 0; at < keys.length; at++) {
      const key = keys[at] as KeyCheck;
      if (view.select(key.position, key.component) ? !key.codes.has(view, view.from, view.to) : key.required)
        return false;
    }
    return true;
  }
}

/** The moves for one segment id from one slot. */
export class Choice {
  /** Innermost and earliest first. */
  readonly forward: readonly Move[];
  /** The element that tells the first of them from the rest; 0 if none does. */
  private readonly position: number = 0;
  private readonly component: number = 0;
  private readonly codes: IntTable | undefined;
  private readonly byCode: readonly (readonly Move[])[] = [];
  /** By code, the move that the code alone decides on, if there is one. */
  private readonly decided: readonly (Move | undefined)[] = [];

  constructor(readonly all: readonly Move[]) {
    const forward = (this.forward = all.filter((move) => move.kind === "forward"));
    for (const [index, move] of forward.entries()) {
      // After a plain segment every later slot can still be reached, so taking the earliest loses nothing.
      move.contested = forward
        .slice(index + 1)
        .some((other) => move.opens !== undefined || areRivals(move.target, other.target));
    }
    const decidedAmong = (moves: readonly Move[], keys: number): Move | undefined =>
      moves[0]?.slot.use.keys.length === keys && (moves.length === 1 || !moves[0].contested) ? moves[0] : undefined;
    const key = forward[0]?.slot.use.keys[0];
    this.decided = [decidedAmong(forward, 0)];
    if (!key) return;
    [this.position, this.component] = key;
    const codesOf = ({ slot: { use } }: Move): readonly string[] | undefined =>
      use.keys[0]?.join() === key.join() ? elementAt(use.fields, ...key)?.codes : undefined;
    const codes = [...new Set(forward.flatMap((move) => codesOf(move) ?? []))];
    this.codes = new IntTable(codes.map(packText));
    this.byCode = codes.map((code) => forward.filter((move) => codesOf(move)?.includes(code) ?? true));
    this.decided = this.byCode.map((moves) => (codesOf(moves[0] as Move) ? decidedAmong(moves, 1) : undefined));
  }

  /** The move that fits and has no rival, where the segment's id and qualifier are enough to say so. */
  obvious(view: SegmentView): Move | undefined {
    const rank = this.codes === undefined ? 0 : this.codes.rank(view.code(this.position, this.component));
    return rank < 0 ? undefined : this.decided[rank];
  }

  /** The forward moves, less most of those that the segment's qualifier rules out. */
  likely(view: SegmentView): readonly Move[] {
    const rank = this.codes?.rank(view.code(this.position, this.component)) ?? -1;
    return rank < 0 ? this.forward : (this.byCode[rank] as readonly Move[]);
  }
}

function requirement(slot: Slot): Requirement {
  return { slot, number: slot.number, min: Math.max(1, slot.use.min) };
}

/** The LS, loop and LE of the bounded loop that a slot is one of. */
function boundsOf(slot: Slot): readonly Slot[] {
  const siblings = slot.parent?.children ?? [];
  const index = siblings.indexOf(slot);
  const isStart = (one: Slot | undefined): boolean => one?.use.kind === "segment" && one.use.bound === "start";
  const start = [index, index - 1, index - 2].find((at) => isStart(siblings[at]));
  return start === undefined ? [] : siblings.slice(start, start + 3);
}

/** What must have come between two slots of a loop; with no `to`, by the end of the loop. */
function requiredBetween(from: Slot, to: Slot | undefined): Requirement[] {
  // LS, its loop and LE are required by each other.
  const bound = [...boundsOf(from), ...(to ? boundsOf(to) : [])];
  const end = to?.position ?? Infinity;
  return (from.parent?.children ?? [])
    .filter(({ position }) => position > 0 && position >= from.position && position < end)
    .filter((slot) =>
      slot === from ? slot.use.min > 1 : slot.use.min > 0 || (bound.includes(slot) && slot.number > from.number),
    )
    .map(requirement);
}

export class Table {
  readonly slots: readonly Slot[];
  private readonly ids: readonly string[];
  private readonly ranks: IntTable;
  private readonly reached = new Map<string, readonly Slot[]>();
  private readonly stations: (Station | undefined)[];

  private static readonly known = new WeakMap<Guide, Table>();

  static of(guide: Guide): Table {
    let table = Table.known.get(guide);
    if (!table) Table.known.set(guide, (table = new Table(guide)));
    return table;
  }

  private constructor(private readonly guide: Guide) {
    this.slots = slotsOf(guide);
    this.ids = [...new Set(this.slots.filter(isSegmentSlot).map(({ use }) => use.id))];
    this.ranks = new IntTable(this.ids.map(packText));
    this.stations = this.slots.map(() => undefined);
  }

  readonly station = (slot: Slot): Station => (this.stations[slot.number] ??= new Station(slot, this.ids.length));

  /** Undefined if the guide has no segment with this packed id. */
  choice(from: Station, key: number): Choice | undefined {
    const rank = this.ranks.rank(key);
    if (rank < 0) return undefined;
    return (from.choices[rank] ??= new Choice(this.moves(from.slot, this.ids[rank] as string)));
  }

  /** The children of a loop that start with an id, or that hold something that does. */
  private reaching(loop: LoopSlot, id: string): readonly Slot[] {
    const key = `${loop.number} ${id}`;
    const starts = (slot: Slot): boolean => slot.opener.use.id === id;
    if (!this.reached.has(key))
      this.reached.set(
        key,
        loop.children.slice(1).filter((slot) => starts(slot) || slot.children.some(starts)),
      );
    return this.reached.get(key) as Slot[];
  }

  private moves(from: Slot, id: string): Move[] {
    const moves: Move[] = [];
    const left: Slot[] = [];
    for (let here = from; here.parent; here = here.parent) {
      for (const target of this.reaching(here.parent, id)) {
        const forward = target.position >= here.position;
        const passes = (): Requirement[] => [
          ...left.flatMap((slot) => requiredBetween(slot, undefined)),
          ...(forward ? requiredBetween(here, target) : []),
        ];
        if (target.opener.use.id === id) {
          moves.push(new Move(forward ? "forward" : "back", target, passes(), undefined, [], this.station));
        }
        if (!forward || !isLoopSlot(target) || this.guide.open) continue;
        for (const inner of target.children.slice(1).filter((child) => child.opener.use.id === id)) {
          moves.push(new Move("assumed", inner, passes(), target, requiredBetween(target.opener, inner), this.station));
        }
      }
      left.push(here);
    }
    return moves;
  }
}
