// Files as users of the first release wrote them. They must open for good, so the fixtures are never edited.
import { expect, test } from "vitest";
import { convert } from "../src/convert/index.js";
import { loadGrammar, parse } from "../src/index.js";
import { brief, envelope, readText } from "./support.js";

test("a grammar file", () => {
  const grammars = [loadGrammar(readText("test/fixtures/stored/grammar-1.x12g"))];
  expect(grammars[0].names).toEqual(["005010-ROSTER", "006010-ROSTER", "strict", "004010-LOOSE"]);
  const body = "BGN*00*R1*20260302~LS*2000~LX*1~NM1*IL*1*SORREL~ZP*A:GOLD*LAB*5~LE*2000~AMT*T*6".split("~");
  const doc = parse(envelope(body, { set: "130", guide: "005010", group: "ED" }), { grammars });
  expect(brief(doc)).toEqual(["segment-missing REF", "balance AMT02"]);
  expect(doc.get("students/pupil/lastName")?.text).toBe("SORREL");
});

test("a table schema", async () => {
  const schemas = readText("test/fixtures/stored/schema-1.yaml");
  const csv = await convert(readText("examples/claim.edi"), { to: "csv", schemas, schema: "visits" }).text();
  expect(csv.split("\n")[1]).toContain("RB-10231");
});
