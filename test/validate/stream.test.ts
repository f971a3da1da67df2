import { createReadStream } from "node:fs";
import { expect, test } from "vitest";
import { parse, stream, validate } from "../../src/index.js";
import { CLAIM, claims } from "../claim.js";
import { brief, collect, fixture, readText, ROOT, swap } from "../support.js";

const all = (source, options = {}) => collect(stream(source, options));

test("each claim sees its subscriber, provider and headers, and no other claim", async () => {
  const [, second] = await all(claims(3));
  const seen = ["CLM01", "../2010BA/NM109", "../../2010AA/NM103", "/1000A/NM109", "ISA13"].map((path) =>
    String(second.get(path)),
  );
  expect(seen).toEqual(["A2", "LS44103", "JUNIPER FAMILY PRACTICE", "NW01", "000000417"]);
  expect(second.transaction?.select("//2300")).toHaveLength(1);
  expect(parse(claims(3)).get(second.path)?.text).toBe(second.text);
});

test.each([
  [undefined, "2300 2300"],
  ["claim", "2300 2300"],
  ["serviceLines", "2400 2400 2400 2400"],
  ["2000B", "2000B 2000B"],
  ["transaction", "ST"],
])("each: %s", async (each, ids) => {
  expect((await all(claims(2), { each })).map(({ id }) => id).join(" ")).toBe(ids);
});

test("by default each guide gives its own items", async () => {
  const ids = (await all(CLAIM + readText("examples/remittance.edi") + fixture("004010-850"))).map(({ id }) => id);
  expect([...new Set(ids)]).toEqual(["2300", "2100", "ST"]);
});

test("each claim has its own diagnostics, beyond the file's limit too", async () => {
  const text = swap(claims(4).replaceAll("*UN*1*11", "*QQ*1*11"), /(CLM\*A2[^]*?36415.*\n)DTP.*\n/, "$1");
  const found = (await all(text, { limits: { diagnostics: 1 } })).map(brief);
  const own = ["code-not-allowed SV103"];
  expect(found).toEqual([own, [...own, "segment-missing DTP"], own, own]);
});

test("claims come before the input ends, and stopping closes it", async () => {
  let closed = false;
  async function* source() {
    try {
      yield claims(3).slice(0, -300);
      throw new Error("the rest was asked for");
    } finally {
      closed = true;
    }
  }
  for await (const claim of stream(source())) if (claim.get("CLM01")?.text === "A2") break;
  expect(closed).toBe(true);
});

test("every kind of source gives the same report", async () => {
  const text = readText("examples/claim.edi");
  const sources = [
    createReadStream(`${ROOT}/examples/claim.edi`, "utf8"),
    new Blob([text]),
    new Blob([text]).stream(),
    [...text],
    new TextEncoder().encode(text).buffer,
  ];
  for (const source of sources) expect(await validate(source)).toEqual(parse(text).report);
  await expect(validate(42 as never)).rejects.toThrow(TypeError);
});

test("a signal stops the work", async () => {
  await expect(validate(CLAIM, { signal: AbortSignal.abort(new Error("enough")) })).rejects.toThrow("enough");
});

test("a document cannot be changed, not even through its input", () => {
  const bytes = Buffer.from(CLAIM);
  const doc = parse(bytes);
  bytes.fill(0);
  doc.bytes.fill(0);
  doc.segments[3].elements.length = 0;
  expect(doc.text).toBe(CLAIM.replaceAll("\n", ""));
  expect(() => Object.assign(doc, { valid: false })).toThrow(TypeError);
  expect(() => (doc.diagnostics as unknown[]).push(1)).toThrow(TypeError);
});
