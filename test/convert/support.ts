import { readdirSync } from "node:fs";
import { convert } from "../../src/convert/index.js";
import { readText } from "../support.js";

export const claim = readText("examples/claim.edi");
export const remittance = readText("examples/remittance.edi");
export const enrollment = readText("examples/enrollment.edi");
export const guideFiles = readdirSync("test/fixtures/guides").map((file) => `test/fixtures/guides/${file}`);

export const text = (source, to, options = {}) => convert(source, { to, ...options }).text();
export const json = async (source, view = "tree", options = {}) =>
  JSON.parse(await text(source, "json", { view, ...options }));

/** The two formats and the two views that convert back. */
export const WAYS = ["json", "xml"].flatMap((to) => ["tree", "records"].map((view) => [to, view]));

export const thereAndBack = async (source, to, view, options = {}) =>
  convert(await text(source, to, { view, ...options }), { to: "x12", ...options }).bytes();

export function* inPieces(bytes: Uint8Array, size: number) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}
