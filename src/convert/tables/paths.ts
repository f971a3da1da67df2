// Compiles a schema's paths for one site of one guide. Knowing the site, a path of plain names becomes a direct walk
// over slots, which is several times as fast as a query; any other path is a query.
import type { Paths } from "../../expression/compile.js";
import { FOLDS } from "../../expression/folds.js";
import { listOf, resultOf } from "../../expression/scalars.js";
import type { Result, Scalar } from "../../expression/scalars.js";
import type { Path } from "../../grammar/expression.js";
import type { ElementUse } from "../../grammar/model.js";
import { siteKey } from "../../grammar/reach.js";
import type { Site } from "../../grammar/reach.js";
import { isLoopSlot, loopsAround } from "../../grammar/slots.js";
import type { Slot } from "../../grammar/slots.js";
import { compilePath, TREE_PATHS } from "../../query/select.js";
import { isVerbatim } from "../../reader/split.js";
import { spotAt } from "../../tree/spot.js";
import type { Spot } from "../../tree/spot.js";
import type { Tree } from "../../tree/tree.js";
import { readValue } from "../../values/value.js";
import type { Value } from "../../values/value.js";
import { reach, scopeOf, useOf } from "./scope.js";

type Reader<T> = (spot: Spot) => T;

/** Gives what a field holds. `parts` are the segment's elements, or if the field is a component, its composite's. */
type Take<T> = (tree: Tree, row: number, site: Site, use: ElementUse, parts: readonly string[]) => T;

function rowAround({ tree, row }: Spot, slot: Slot): number {
  let at = row;
  while (at > 0 && tree.slot(at) !== slot) at = tree.parent(at);
  return at;
}

/** Runs a query from where its path starts. */
function fromScope<T>(path: Path, site: Site | undefined, query: (here: Spot, start: Spot) => T): Reader<T> {
  const scope = site && path.origin === "here" ? scopeOf(path, site) : site;
  if (!scope || !site || (scope.slot === site.slot && siteKey(scope) === siteKey(site)))
    return (spot) => query(spot, spot);
  return (spot) => {
    const repeat = scope.position > 0 ? spot.repeat : 0;
    return query(spotAt(spot.tree, rowAround(spot, scope.slot), scope.position, repeat), spot);
  };
}

/** The slots from a path's scope down to the one slot that it ends in, and the sites there. */
interface Route {
  readonly scope: Slot;
  readonly slots: readonly Slot[];
  readonly ends: readonly Site[];
}

/** "nowhere" if the path can select nothing, and undefined if it takes a query. */
function routeOf(path: Path, site: Site | undefined): Route | "nowhere" | undefined {
  const isPlain = path.steps.every(
    ({ test, deep, filters }) => !deep && filters.length === 0 && (test.kind === "name" || test.kind === "self"),
  );
  if (!site || !isPlain || site.slot.guide.open) return undefined;
  const ends = reach(path, [site]);
  const last = ends[0]?.slot;
  if (!last) return "nowhere";
  const scope = scopeOf(path, site).slot;
  const slots = [last, ...loopsAround(last)].filter((slot) => slot.depth > scope.depth).reverse();
  const isOdd = ({ slot, group, position }: Site): boolean =>
    slot !== last || group || isVerbatim(slot.use.id, position);
  const nests = [scope, ...slots].some((slot) => isLoopSlot(slot) && slot.use.nested);
  return nests || ends.some(isOdd) ? undefined : { scope, slots, ends };
}

/** The walk gives undefined where an element repeats, which is left to a query. */
function compileWalk<T>({ scope, slots, ends }: Route, take: Take<T>): Reader<T[] | undefined> {
  const uses = ends.map(useOf) as ElementUse[];
  const visit = (tree: Tree, row: number, depth: number, found: T[]): boolean => {
    if (depth < slots.length) {
      const wanted = slots[depth];
      for (let child = row + 1, end = tree.end(row); child < end; child = tree.end(child)) {
        if (tree.slot(child) === wanted && !visit(tree, child, depth + 1, found)) return false;
      }
      return true;
    }
    for (let index = 0; index < ends.length; index++) {
      const site = ends[index] as Site;
      let parts: readonly string[] = [];
      if (site.position > 0) {
        parts = tree.texts(row);
        const text = parts[site.position];
        if (!text) continue;
        const { repetition, component } = tree.dialect(row).delimiters;
        if (repetition !== undefined && text.includes(repetition)) return false;
        if (site.component > 0 && !(parts = text.split(component))[site.component - 1]) continue;
      }
      found.push(take(tree, row, site, uses[index] as ElementUse, parts));
    }
    return true;
  };
  return (spot) => {
    const found: T[] = [];
    const row = rowAround(spot, scope);
    return row === 0 || visit(spot.tree, row, 0, found) ? found : undefined;
  };
}

/** Dates are slow to read, and a file has few different ones. */
const MOST_DATES = 4096;

function valueTaker(): Take<Value> {
  const dates = new Map<string, readonly [format: string | undefined, value: Value]>();
  return (_tree, _row, { position, component }, { type, formattedBy }, parts) => {
    const text = parts[component > 0 ? component - 1 : position] as string;
    if (formattedBy === undefined && type !== "DT") return readValue(text, type);
    const format = (formattedBy && parts[component > 0 ? formattedBy - 1 : formattedBy]) || undefined;
    let known = dates.get(text);
    if (!known || known[0] !== format) {
      if (dates.size >= MOST_DATES) dates.clear();
      // A copy, since a slice would keep all the text around it.
      const copy = [...text].join("");
      dates.set(copy, (known = [format, readValue(copy, type, format)]));
    }
    return known[1];
  };
}

export function compileSelection(path: Path, site: Site | undefined): Reader<readonly Spot[]> {
  const route = routeOf(path, site);
  if (route === "nowhere") return () => [];
  const query = fromScope(path, site, compilePath(path));
  if (!route) return query;
  const walk = compileWalk(route, (tree, row, { position, component }) => spotAt(tree, row, position, 0, component));
  return (spot) => walk(spot) ?? query(spot);
}

function compileValues(path: Path, site: Site | undefined): Reader<Result> {
  const route = routeOf(path, site);
  if (route === "nowhere") return () => undefined;
  const query = fromScope(path, site, TREE_PATHS.values(path));
  if (!route || route.ends.some(({ position }) => position === 0)) return query;
  const walk = compileWalk(route, valueTaker());
  return (spot) => {
    const found = walk(spot);
    return found ? resultOf(found) : query(spot);
  };
}

/** For `compileValue`. The site is undefined for a segment that fits nowhere in its guide. */
export function pathsAt(site: Site | undefined): Paths<Spot> {
  return {
    values: (path) => compileValues(path, site),
    count(path) {
      const select = compileSelection(path, site);
      return (spot) => select(spot).length || undefined;
    },
    fold(name, paths) {
      const readers = paths.map((path) => compileValues(path, site));
      const { add } = FOLDS[name];
      return (spot) => {
        let total: Scalar | undefined;
        for (const read of readers) for (const value of listOf(read(spot))) total = add(total, value);
        return total;
      };
    },
    sumOf: (path, term) => fromScope(path, site, TREE_PATHS.sumOf(path, term)),
    position: TREE_PATHS.position,
  };
}
