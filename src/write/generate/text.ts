// Writes a draft as an interchange, with everything that is counted or numbered filled in.
import { elementAt } from "../../grammar/model.js";
import type { Guide } from "../../grammar/model.js";
import { isLoopSlot, isSegmentSlot } from "../../grammar/slots.js";
import type { Slot } from "../../grammar/slots.js";
import { Draft, isBound } from "./draft.js";
import { fillSegment, wishKey } from "./fields.js";
import type { Repeats, Wish } from "./fields.js";
import { counted, isAllowed } from "./values.js";

/** Who sends the interchange to whom, and under which numbers. */
export interface Label {
  readonly sender: string;
  readonly receiver: string;
  /** GS08. */
  readonly version: string;
  readonly control: number;
}

export function releaseOf(guide: Guide): string {
  return /^\d{6}/.exec(guide.id)?.[0] ?? /^\d{6}/.exec(guide.release ?? "")?.[0] ?? "005010";
}

/** Before release 004020 there was no repetition separator. */
const hasRepeats = (guide: Guide): boolean => releaseOf(guide) >= "004020";

/** Each loop and segment in file order, as the rows of a tree are. */
export function rowsOf(draft: Draft): Draft[] {
  const bound = (child: Draft, side: -1 | 1, neighbour: Draft | undefined): Draft[] => {
    const siblings = draft.slot.children;
    const at = siblings.indexOf(child.slot);
    const start = siblings[at - 1];
    const isBounded = start && isSegmentSlot(start) && start.use.bound === "start";
    if (!isBounded || neighbour?.slot === child.slot) return [];
    return [new Draft(siblings[at + side] as Slot, draft, draft.choices)];
  };
  const { children } = draft;
  const inside = children.flatMap((child, at) => [
    ...bound(child, -1, children[at - 1]),
    ...rowsOf(child),
    ...bound(child, 1, children[at + 1]),
  ]);
  return [draft, ...inside];
}

const isLevel = (draft: Draft): boolean => isLoopSlot(draft.slot) && draft.slot.opener.use.id === "HL";
const hasLevels = (draft: Draft): boolean => draft.children.some((child) => isLevel(child) || hasLevels(child));

/** The elements whose values follow from the rest of the transaction, by position. */
function derive(segment: Draft, segments: readonly Draft[], levels: readonly Draft[], label: Label): [number, Wish][] {
  const { slot } = segment;
  const { id, fields } = slot.opener.use;
  const loop = segment.parent as Draft;
  const { guide } = slot;
  const number = (position: number, value: number): [number, Wish] => [
    position,
    counted(value, elementAt(fields, position)),
  ];
  if (segment === segments[0]) {
    const reference = elementAt(fields, 3);
    const isNamed = reference?.required === true && (!reference.codes || isAllowed(label.version, reference));
    return [[1, guide.set], number(2, 1), [3, isNamed && label.version]];
  }
  if (segment === segments.at(-1)) return [number(1, segments.length), number(2, 1)];
  if (isBound(slot)) return [[1, elementAt(fields, 1)?.codes?.[0] ?? true]];
  if (slot.isOpener && id === "HL") {
    const parent = loop.lineage().slice(1).find(isLevel);
    const idOf = (level: Draft): string =>
      counted(levels.indexOf(level) + 1, elementAt(level.slot.opener.use.fields, 1));
    return [
      [1, idOf(loop)],
      [2, parent ? idOf(parent) : false],
      [4, hasLevels(loop) ? "1" : "0"],
    ];
  }
  const owner = slot.isOpener ? loop : segment;
  const ordinal = (owner.parent?.instancesOf(owner.slot).indexOf(owner) ?? 0) + 1;
  const derived = fields.elements.filter((use) => use.numbered).map((use) => number(use.position, ordinal));
  const { when } = guide;
  if (segment === segments[1] && when?.segment === id) {
    const use = elementAt(fields, when.position);
    const codes = when.codes.filter((code) => use && isAllowed(code, use));
    derived.push([when.position, segment.choices.branch("when").pick(codes) ?? true]);
  }
  return derived;
}

function elementsOf(segment: Draft, derived: readonly [number, Wish][]): Repeats[] {
  const { use, guide } = segment.slot.opener;
  const wishes = new Map([...segment.wishes, ...derived.map(([position, wish]) => [wishKey(position), wish] as const)]);
  const elements = fillSegment(use, wishes, segment.choices, hasRepeats(guide));
  const data = use.fields.elements.find(({ type }) => type === "B");
  const text = data && elements[data.position - 1]?.[0]?.[0];
  if (data && text !== undefined) elements[data.position - 2] = [[String(new TextEncoder().encode(text).length)]];
  return elements;
}

/** The usual delimiters, or others where a code or a pattern has put those in the data. */
function delimitersFor(data: string): string[] {
  const spares = [..."|>!<{}`\\\x1d\x1f\x1e\x1c"].filter((character) => !data.includes(character));
  return [..."*:^~"].map((usual) => (data.includes(usual) ? (spares.shift() as string) : usual));
}

/** One segment a line. */
export function textOfRows(rows: readonly Draft[], label: Label): string {
  const segments = rows.filter(({ slot }) => isSegmentSlot(slot));
  const levels = rows.filter(isLevel);
  const body = segments.map((segment) => elementsOf(segment, derive(segment, segments, levels, label)));
  const { sender, receiver, version } = label;
  const data = [sender, receiver, version, ...body.flat(3)].join("");
  const [element, component, repetition, terminator] = delimitersFor(data);
  const { guide } = (rows[0] as Draft).slot;
  const control = String(label.control).padStart(9, "0");
  const [blank, day, time] = [" ".repeat(10), "20260105", "0900"];
  const parties = ["ZZ", sender.padEnd(15), "ZZ", receiver.padEnd(15)];
  const standard = [hasRepeats(guide) ? repetition : "U", releaseOf(guide).slice(0, 5)];
  const lines = [
    ["ISA", "00", blank, "00", blank, ...parties, day.slice(2), time, ...standard, control, "0", "T", component],
    ["GS", guide.group ?? "ZZ", sender, receiver, day, time, label.control, "X", version],
    ...body.map((elements, index) => [
      segments[index]?.slot.use.id,
      ...elements.map((repeats) => repeats.map((parts) => parts.join(component)).join(repetition)),
    ]),
    ["GE", "1", label.control],
    ["IEA", "1", control],
  ];
  return lines.map((line) => `${line.join(element)}${terminator}\n`).join("");
}
