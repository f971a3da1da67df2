// Checks what HL segments say about each other.
import { hasFault } from "../checks/fault.js";
import type { Severity } from "./diagnostic.js";
import type { Findings, Wording } from "./findings.js";
import type { Frame, Place } from "./frame.js";
import { IdSet } from "./id-set.js";
import type { Placement } from "./session.js";
import { describeSlot } from "./structure-faults.js";

const [YES, NO] = [0x31, 0x30];

function levelAround(frame: Frame): Frame | undefined {
  let around = frame.parent;
  while (around?.transaction && !around.slot.isLevel) around = around.parent;
  return around?.transaction && around;
}

export class Levels {
  private readonly ids = new IdSet();
  private count = 0;
  private lastNumber = 0;

  constructor(private readonly findings: Findings) {}

  /** A level was opened without its HL. */
  assume(frame: Frame): void {
    const parent = levelAround(frame);
    if (parent) parent.childLevels++;
    this.count++;
  }

  check(placement: Placement, frame: Frame): void {
    const { view, faults, slot } = placement;
    this.assume(frame);
    if (!hasFault(faults, 1)) this.checkId(placement, frame, slot?.use.fields.elements[0]?.numbered === "strictly");
    if (!hasFault(faults, 2) && !hasFault(faults, 3)) this.checkParent(placement, frame);
    const promise = view.code(4, 0);
    if ((promise === YES || promise === NO) && !hasFault(faults, 4)) {
      frame.promise = { place: placement.keep(), children: promise === YES };
    }
  }

  close(frame: Frame): void {
    const { promise, childLevels, faults, transaction } = frame;
    frame.promise = undefined;
    if (!promise || promise.children === childLevels > 0 || faults || transaction?.cut) return;
    const message = promise.children
      ? "HL04 is 1, but no level has this one as its parent"
      : "HL04 is 0, but this level has children";
    this.report(promise.place, 4, "warning", () => message);
  }

  private checkId(placement: Placement, frame: Frame, numbered: boolean): void {
    const id = placement.view.text(1);
    const number = Number(id);
    const expected = this.lastNumber + 1;
    this.lastNumber = number;
    if (!this.ids.add(id)) {
      this.lastNumber = expected;
      return this.report(
        placement.keep(),
        1,
        "error",
        (value) => `HL01 ${value ?? "repeats an id that"} is already the id of another level`,
      );
    }
    frame.levelId = id;
    if (!numbered || number === this.count || number === expected) return;
    const wanted = Number.isNaN(expected) ? this.count : expected;
    this.report(
      placement.keep(),
      1,
      "warning",
      () => `levels are numbered 1, 2, 3 and so on; expected HL01 to be ${wanted}`,
    );
  }

  private checkParent(placement: Placement, frame: Frame): void {
    const named = placement.view.text(2);
    const parent = levelAround(frame);
    const nested = frame.slot.nests;
    if (parent ? parent.levelId === "" || parent.levelId === named : named === "" || !nested) return;
    if (nested && named === "") return;
    this.report(placement.keep(), 2, "error", (value) => {
      const is = named === "" ? "HL02 is empty" : `HL02 is ${value ?? "wrong"}`;
      if (nested || !parent) return `${is}; expected the HL01 of the previous level or of one of its ancestors`;
      return `${is}; expected ${this.findings.show(parent.levelId) ?? "the same as"}, the HL01 of the ${describeSlot(parent.slot)} above`;
    });
  }

  private report(place: Place, position: number, severity: Severity, wording: Wording): void {
    this.findings.at({ code: "hierarchy", level: 2, severity }, place, { position, repeat: 0, component: 0 }, wording);
  }
}
