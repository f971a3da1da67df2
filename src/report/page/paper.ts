// What goes on paper. A browser takes minutes over tens of thousands of rows, so each kind has a limit, and says so.
import type { View } from "../data.js";
import { markup } from "../markup.js";
import type { Markup } from "../markup.js";
import { shortfall, wholeReport } from "../render/summary.js";
import { sheet } from "../render/views.js";
import type { PlacedItem } from "../render/views.js";
import type { ReportedFile } from "./file.js";

export const MOST_PRINTED_ROWS = 2000;
export const PRINT_THE_REST = "To print others, search for them first.";
const MOST_PRINTED_SHEETS = 200;
/** A file with no more items than this has their sheets printed with its summary. */
const FEW_ITEMS = 20;

export function sheetsOnPaper({ manifest }: ReportedFile, items: readonly PlacedItem[]): Markup {
  const printed = items.slice(0, MOST_PRINTED_SHEETS);
  const sheets = printed.map((item) => sheet(manifest.views[item.view] as View, item, manifest.segments));
  return markup`${shortfall(printed.length, items.length, PRINT_THE_REST)}${sheets}`;
}

export function reportOnPaper(file: ReportedFile): Markup {
  const { manifest, problems, lists } = file;
  const items = manifest.viewOrder.flatMap((number) => lists[number] ?? []);
  const printed = lists.map((list) => list.slice(0, MOST_PRINTED_ROWS));
  return markup`${wholeReport(manifest, problems.slice(0, MOST_PRINTED_ROWS), printed, PRINT_THE_REST)}${
    items.length <= FEW_ITEMS && sheetsOnPaper(file, items)
  }`;
}
