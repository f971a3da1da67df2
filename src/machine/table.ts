// The transition table: from each slot, for each segment id, the moves that could place the segment.
// Rows are worked out when a file first needs them, since most files use a small part of a guide.
import { CodeSet } from "../checks/code-set.js";
import { IntTable } from "../checks/int-table.js";
import { planOf } from "../checks/plan.js";
import type { FieldsPlan } from "../checks/plan.js";
import { elementAt } from "../grammar/model.js";
import type { Guide, Key } from "../grammar/model.js";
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
  /** The depth of the innermost loop that stays open. */
  readonly keep: number;
  readonly isLevel: boolean;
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
    this.keep = (assumes ?? target).depth - 1;
    this.isLevel = this.opens !== undefined && this.slot.use.id === "HL";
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
    for (const key of this.keys) {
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
  private readonly key: Key | undefined;
  private readonly codes: IntTable | undefined;
  private readonly byCode: readonly (readonly Move[])[] = [];

  constructor(readonly all: readonly Move[]) {
    const forward = (this.forward = all.filter((move) => move.kind === "forward"));
    for (const [index, move] of forward.entries()) {
      // After a plain segment every later slot can still be reached, so taking the earliest loses nothing.
      move.contested = forward
        .slice(index + 1)
        .some((other) => move.opens !== undefined || areRivals(move.target, other.target));
    }
    const key = (this.key = forward.length > 1 ? forward[0]?.slot.use.keys[0] : undefined);
    if (!key) return;
    const codesOf = ({ slot: { use } }: Move): readonly string[] | undefined =>
      use.keys[0]?.join() === key.join() ? elementAt(use.fields, ...key)?.codes : undefined;
    const codes = [...new Set(forward.flatMap((move) => codesOf(move) ?? []))];
    this.codes = new IntTable(codes.map(packText));
    this.byCode = codes.map((code) => forward.filter((move) => codesOf(move)?.includes(code) ?? true));
  }

  /** The forward moves, less most of those that the segment's qualifier rules out. */
  likely(view: SegmentView): readonly Move[] {
    const { key } = this;
    if (key === undefined) return this.forward;
    const rank = (this.codes as IntTable).rank(view.code(key[0], key[1]));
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
  return (from.parent?.children ?? [])
    .filter((slot) => !slot.isOpener && slot.position >= from.position && slot.position < (to?.position ?? Infinity))
    .filter((slot) =>
      slot === from ? slot.use.min > 1 : slot.use.min > 0 || (bound.includes(slot) && slot.number > from.number),
    )
    .map(requirement);
}

export class Table {
  readonly slots: readonly Slot[];
  private readonly ids: readonly string[];
  private readonly ranks: IntTable;
  private readonly stations: (Station | undefined)[];
  private readonly members: (Int32Array | undefined)[];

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
    this.members = this.slots.map(() => undefined);
  }

  readonly station = (slot: Slot): Station => (this.stations[slot.number] ??= new Station(slot, this.ids.length));

  /** The numbers of a loop's children. */
  membersOf(loop: LoopSlot): Int32Array {
    return (this.members[loop.number] ??= Int32Array.from(loop.children, (child) => child.number));
  }

  /** Undefined if the guide has no segment with this packed id. */
  choice(from: Station, key: number): Choice | undefined {
    const rank = this.ranks.rank(key);
    if (rank < 0) return undefined;
    return (from.choices[rank] ??= new Choice(this.moves(from.slot, this.ids[rank] as string)));
  }

  private moves(from: Slot, id: string): Move[] {
    const moves: Move[] = [];
    const closing: Requirement[] = [];
    for (let here = from; here.parent; here = here.parent) {
      for (const target of here.parent.children.slice(1)) {
        const forward = target.position >= here.position;
        const passes = (): Requirement[] => [...closing, ...(forward ? requiredBetween(here, target) : [])];
        if (target.opener.use.id === id) {
          moves.push(new Move(forward ? "forward" : "back", target, passes(), undefined, [], this.station));
        }
        if (!forward || !isLoopSlot(target) || this.guide.open) continue;
        for (const inner of target.children.slice(1).filter((child) => child.opener.use.id === id)) {
          moves.push(new Move("assumed", inner, passes(), target, requiredBetween(target.opener, inner), this.station));
        }
      }
      closing.push(...requiredBetween(here, undefined));
    }
    return moves;
  }
}
