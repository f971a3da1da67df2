import { describe, expect, test } from "vitest";
import { parse, PathError, segments } from "../../src/index.js";
import { collect, envelope, readText } from "../support.js";

const text = readText("examples/claim.edi");

const all = (...args: Parameters<typeof segments>) => collect(segments(...args));
const only = async (segment: string) => (await all(envelope([segment])))[3];

describe("segments", () => {
  test("agree with the tree, however the input is cut", async () => {
    const expected = parse(text).segments.map(({ text, location }) => ({ text, ...location }));
    for (const source of [text, text.match(/[^]{1,7}/g), new Blob([text]), Buffer.from(`\ufeff${text}`, "utf16le")]) {
      const found = await all(source);
      expect(found.map((one) => [one.text, one.index, one.line])).toEqual(
        expected.map((one) => [one.text, one.index, one.line]),
      );
    }
    expect(await all(text)).toMatchObject(expected);
  });

  test("need no grammar, and follow each interchange's delimiters", async () => {
    const first = envelope(["QQQ*A:B"], { set: "000" });
    const stream = segments(first + first.replaceAll("*", "|").replaceAll(":", ">"));
    const found = [];
    for await (const { id, elements } of stream) if (id === "QQQ") found.push(elements);
    expect(found).toEqual([[["A", "B"]], [["A", "B"]]]);
    expect(stream.diagnostics).toEqual([]);
  });

  test.each([
    ["02", "D8"],
    ["DTP01", "434"],
    ["DTP[434]02", "D8"],
    ["DTP[431, 434]02", "D8"],
    ["DTP[435]02", undefined],
    ["REF02", undefined],
    ["03", "A:B"],
    ["03-2", "B"],
    ["DTP03-1#2", "C"],
    ["03#3", undefined],
    ["02-1", "D8"],
    ["04", undefined],
    ["09", undefined],
  ])("get(%j)", async (path, value) => {
    expect((await only("DTP*434*D8*A:B^C**E")).get(path)).toBe(value);
  });

  test("a path that needs a grammar is refused", async () => {
    const segment = await only("CLM*1");
    for (const path of ["2300/CLM01", "chargeAmount", "//CLM01", "CLM", "CLM[CLM02 > 1]01", "CLM0["])
      expect(() => segment.get(path), path).toThrow(PathError);
  });

  test("entries give each value under a path that gets it", async () => {
    const segment = await only("EB*1**30^33*HC::25");
    expect(segment.entries()).toEqual([
      ["EB01", "1"],
      ["EB03#1", "30"],
      ["EB03#2", "33"],
      ["EB04-1", "HC"],
      ["EB04-3", "25"],
    ]);
    for (const one of [segment, ...(await all(text))])
      for (const [path, value] of one.entries()) expect(one.get(path)).toBe(value);
  });

  test("ISA's separators and binary data are not split", async () => {
    const [isa] = await all(text);
    expect([isa.get("06"), isa.get("11"), isa.get("16")]).toEqual(["HARBORBILLING", "^", ":"]);
    expect((await only("BIN*5*a*~:b")).elements).toEqual(["5", "a*~:b"]);
  });

  test("as JSON, a segment has its elements and its place", async () => {
    expect(JSON.parse(JSON.stringify(await only("N3*A:B")))).toMatchObject({
      id: "N3",
      elements: [["A", "B"]],
      index: 4,
      line: 4,
    });
  });

  test.each([
    ["hello", {}, "not-x12", 0],
    [envelope([`NTE*${"A".repeat(500)}`]), { limits: { segmentBytes: 200 } }, "limit-exceeded", 3],
  ])("bad input ends the stream with a diagnostic", async (input, options, code, count) => {
    const stream = segments(input, options);
    let read = 0;
    for await (const { index } of stream) read = index;
    expect([read, stream.diagnostics.map((one) => one.code)]).toEqual([count, [code]]);
  });

  test("leaving the loop closes the source, and a signal stops it", async () => {
    let isClosed = false;
    function* endless() {
      try {
        for (;;) yield text;
      } finally {
        isClosed = true;
      }
    }
    for await (const { index } of segments(endless())) if (index > 500) break;
    expect(isClosed).toBe(true);
    await expect(all(endless(), { signal: AbortSignal.abort(new Error("enough")) })).rejects.toThrow("enough");
  });
});
