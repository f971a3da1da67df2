import { expect, test } from "vitest";
import { convert, ConvertError } from "../../src/convert/index.js";
import { parse } from "../../src/index.js";
import { swap } from "../support.js";
import { claim, inPieces, remittance, text } from "./support.js";

const x12 = (source, options = {}) => text(source, "x12", options);

test("with no options every byte is copied, even past a limit", async () => {
  const input = Buffer.from(`\ufeffFrom the mailroom\n${claim.repeat(20)}`, "utf16le");
  const conversion = convert(input, { to: "x12", limits: { elements: 17 } });
  expect(input.equals(await conversion.bytes())).toBe(true);
  const stopped = convert(input, { to: "x12", limits: { segmentBytes: 20 } });
  expect(input.equals(await stopped.bytes())).toBe(true);
  expect(stopped.report.valid).toBe(false);
});

test("segments can be continuous or one a line", async () => {
  const continuous = claim.replaceAll("\n", "");
  expect(await x12(claim, { lineBreak: false })).toBe(continuous);
  expect(await x12(claim.replaceAll("~", ""), { lineBreak: false })).toBe(continuous);
  expect(await x12(continuous.replace(/.{80}/g, "$&\r\n"), { lineBreak: true })).toBe(claim);
  expect(await x12(continuous, { lineBreak: "\r\n" })).toBe(claim.replaceAll("\n", "\r\n"));
});

test("delimiters change everywhere, ISA too", async () => {
  const delimiters = { element: "|", component: ">", repetition: "{", segment: "!" };
  const swapped = (claim + remittance).replace(/[*:^~]/g, (old) => "|>{!"["*:^~".indexOf(old)]);
  expect(await x12(claim + remittance, { delimiters })).toBe(swapped);
});

test("a value that holds a new delimiter is refused with its place", async () => {
  const error = await x12(claim, { delimiters: { element: "@" } }).catch((caught) => caught);
  expect(error).toBeInstanceOf(ConvertError);
  expect(error.message).toMatch(/^segment 6 \(line 6\), PER06: the value holds the element separator "@"/);
});

test("any encoding becomes UTF-8", async () => {
  const input = swap(claim, "QUIMBY", "MUÑOZ");
  for (const encoding of ["latin1", "utf16le"] as const)
    expect(await x12(Buffer.from(input, encoding), { outputEncoding: "utf-8" })).toBe(input);
});

test("ASCII respells, never makes a delimiter, and says so", async () => {
  const input = swap(claim, "NORA QUIMBY", "ÆSA MUÑOZ O’NEIL：E\u0301")
    .replace("HARBORBILLING  ", "HÆRBORBILLING  ")
    .replaceAll("~", "§");
  const conversion = convert(input, { to: "x12", outputEncoding: "ascii" });
  const output = await conversion.text();
  expect(output).toBe(
    claim.replace("NORA QUIMBY", "AESA MUNOZ O'NEIL?E").replace("HARBORBILLING  ", "HAERBORBILLING "),
  );
  expect(conversion.warnings).toEqual(["6 characters were respelled in ASCII"]);
  expect(parse(output).valid).toBe(true);
});

test.each([
  [{}, "to must be one of x12, json"],
  [{ to: "json", view: "flat" }, "view must be one of"],
  [{ to: "csv", view: "tree" }, "view is for json or xml, not csv"],
  [{ to: "x12", delimiters: { element: "A" } }, "no letter"],
  [{ to: "x12", delimiters: { element: "§" }, outputEncoding: "ascii" }, "must be ASCII"],
  [{ to: "json", level: 9 }, "the level must be"],
])("the options %j throw at once", (options, message) => {
  expect(() => convert(claim, options)).toThrow(message);
});

test.each([
  ["a space before each line feed", " \n", "\n"],
  ["a tab before each line feed", "\t\n", "\n"],
  ["CRLF and indentation", "\r\n  ", "\r\n"],
])("a file with %s keeps its kind of line break, however it is chunked", async (_, gap, lineBreak) => {
  const bare = claim.slice(claim.indexOf("ST*837"), claim.indexOf("GE*1"));
  for (const file of [claim, bare]) {
    const bytes = Buffer.from(file.replaceAll("\n", gap));
    for (const source of [bytes, inPieces(bytes, 1)])
      expect(await x12(source, { outputEncoding: "utf-8" })).toBe(file.replaceAll("\n", lineBreak));
  }
});
