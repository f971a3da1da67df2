import { gunzipSync } from "node:zlib";
import { pathToFileURL } from "node:url";
import { join } from "node:path";
import { htmlReport } from "../../src/report/index.js";
import { folderWith } from "../support.js";

export async function reportOf(source, options = {}) {
  let html = "";
  for await (const chunk of htmlReport(source, options)) html += chunk;
  return html;
}

/** The address of a new file that holds the report. */
export const savedReport = async (source, options = {}) =>
  pathToFileURL(join(folderWith({ "report.html": await reportOf(source, options) }), "report.html")).href;

/** What a report carries for its script. */
export function dataOf(html: string) {
  const all = (kind: string) =>
    [...html.matchAll(new RegExp(`data-${kind}>([^<]*)</script>`, "g"))].map(([, text]) =>
      JSON.parse(gunzipSync(Buffer.from(text, "base64")).toString()),
    );
  const blocks = all("block");
  const [slots, depths, texts, items, problems] = ["slots", "depths", "texts", "items", "problems"].map((key) =>
    blocks.flatMap((block) => block[key]),
  );
  return { manifest: all("manifest")[0], glossary: all("glossary")[0], slots, depths, texts, items, problems };
}

const named = (columns, row) =>
  Object.fromEntries(columns.flatMap(({ name }, at) => (row[at] ? [[name, row[at]]] : [])));

/** By the view's title, each item's filled cells by name, with its sheet's rows by section. */
export async function viewsOf(source, options = {}) {
  const { manifest, items } = dataOf(await reportOf(source, options));
  const views = manifest.viewOrder.map((number) => {
    const { title, columns, sections } = manifest.views[number];
    const sheetOf = (item) =>
      Object.fromEntries(
        sections.map((one, at) => [one.title, item.sections[at].map((row) => named(one.columns, row))]),
      );
    const own = items.filter(({ view }) => view === number);
    return [title, own.map((item) => ({ list: named(columns, item.cells), sheet: sheetOf(item) }))];
  });
  return Object.fromEntries(views);
}
