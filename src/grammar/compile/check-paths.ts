import { deadEnd } from "../dead-end.js";
import { Mistake } from "../errors.js";
import { outerPaths } from "../expression.js";
import type { Expression, Path } from "../expression.js";
import type { Guide } from "../model.js";
import { siteOf } from "../reach.js";
import type { Site } from "../reach.js";
import { isLoopSlot, slotsOf } from "../slots.js";
import type { Slot } from "../slots.js";
import type { Located } from "../syntax/ast.js";
import { findUnstreamable } from "../streamable.js";

/** Rejects a path in a rule that matches nothing. A part's rule need only make sense in one of the part's uses. */
export function checkPaths(guide: Guide): void {
  const uses = new Map<Path, { readonly owner: Located; readonly from: Site[] }>();
  const note = (owner: object, slot: Slot, ...expressions: (Expression | undefined)[]): void => {
    for (const expression of expressions) {
      const problem = expression && findUnstreamable(expression);
      if (problem) throw new Mistake(problem, (owner as Located).location);
      for (const path of expression ? outerPaths(expression) : []) {
        if (!uses.has(path)) uses.set(path, { owner, from: [] });
        uses.get(path)?.from.push(siteOf(slot));
      }
    }
  };
  const slots = slotsOf(guide);
  for (const slot of slots) {
    for (const rule of slot.use.rules) note(rule, slot, rule.test, rule.when, rule.at);
    if (isLoopSlot(slot)) for (const dating of slot.use.datings) note(dating, slot, dating.date);
  }
  for (const item of [...guide.items, ...guide.units]) {
    const loops = slots.filter((slot) => isLoopSlot(slot) && slot.use.id === item.loop);
    if (loops.length === 0) throw new Mistake(`there is no loop ${item.loop}`, (item as Located).location);
    for (const loop of loops) note(item, loop, item.id);
  }
  for (const [path, { owner, from }] of uses) {
    const end = deadEnd(path, from, from);
    // A rule that an overlay inherits may read an element that the overlay forbids.
    if (!end || (guide.overlay && !owner.location)) continue;
    const inherited = owner.location ? "" : ` in an inherited rule (${path.text}); drop or restate it`;
    throw new Mistake(end.reason + inherited, owner.location && { ...owner.location, offset: end.offset });
  }
}
