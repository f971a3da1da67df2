import { gunzipSync } from "node:zlib";
import { pathToFileURL } from "node:url";
import { join } from "node:path";
import { htmlReport } from "../../src/report/index.js";
import { envelope, folderWith, readText } from "../support.js";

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

/** A valid 837 whose nth claim is `C-n`, for the patient `PATIENTn`, and charges n.10. */
export function manyClaims(count: number) {
  const claims = Array.from({ length: count }, (_, at) => at + 1).flatMap((n) => [
    `HL*${n + 1}*1*22*0`,
    "SBR*P*18*******CI",
    `NM1*IL*1*PATIENT${n}*ROBIN****MI*M${n}`,
    "N3*17 LANTERN COURT",
    "N4*WARRENTON*OR*97146",
    "DMG*D8*19800101*F",
    "NM1*PR*2*NORTHSTAR HEALTH PLAN*****PI*NS001",
    `CLM*C-${n}*${n}.1***11:B:1*Y*A*Y*Y`,
    "HI*ABK:J020",
    "LX*1",
    `SV1*HC:99213*${n}.1*UN*1***1`,
    "DTP*472*D8*20260302",
  ]);
  return envelope([...readText("examples/claim.edi").split("~\n").slice(3, 13), ...claims]);
}
