import { describe, expect, test } from "vitest";
import "../../matchers/index.js";
import { edit, parse, stream, write, writeBytes, WriteError, writeStream } from "../../src/index.js";
import { Writer } from "../../src/write/writer/writer.js";
import { CLAIM } from "../claim.js";
import { errorOf, fixture, readText, swap } from "../support.js";

const TEXT = readText("examples/claim.edi");
const document = parse(TEXT);
const collect = async (chunks) => Buffer.from(await new Response(chunks).arrayBuffer());

describe("with no options", () => {
  const named = `junk\r\n${swap(TEXT, "OKONKWO", "MUÑOZ")}\x1a`;
  test.each(["utf8", "latin1", "utf16le"])("a file in %s is written as it came", async (encoding) => {
    const bytes = Buffer.from(named, encoding);
    expect(Buffer.from(writeBytes(parse(bytes)))).toEqual(bytes);
    expect(await collect(writeStream(parse(bytes)))).toEqual(bytes);
    expect(write(parse(bytes))).toBe(named);
  });

  test("a loop is its segments, streamed or not", async () => {
    expect(write(document.get("//2400"))).toBe(
      "LX*1~\nSV1*HC:99213:25*165*UN*1***1:2~\nDTP*472*D8*20260302~\nREF*6R*RB-10231-1~\n",
    );
    for await (const claim of stream(TEXT)) expect(write(claim)).toBe(claim.text);
  });
});

describe("with a layout", () => {
  test("delimiters change everywhere, ISA too, and line breaks stay", () => {
    const text = write(document, { delimiters: { element: "|", component: ">", repetition: "!", segment: "'" } });
    expect(text).toBe(TEXT.replace(/[*:^~]/g, (one) => "|>!'"["*:^~".indexOf(one)]));
  });

  test.each([
    [{ lineBreak: false }, "~"],
    [{ lineBreak: "\r\n" }, "~\r\n"],
    [{ delimiters: { segment: "\n" } }, "\n"],
  ])("%j", (options, ending) => {
    expect(write(document, options)).toBe(TEXT.replaceAll("~\n", ending));
  });

  test("a file whose lines end in bare carriage returns keeps a segment a line", () => {
    expect(write(parse(TEXT.replaceAll("\n", "\r")), { delimiters: {} })).toBe(TEXT);
  });

  test("trailing separators go, and decimals keep their spelling", () => {
    const text = write(parse(swap(TEXT, "AMT*F5*25~", "AMT*F5*25.00**~").replace("ABF:R509", "ABF:R509::")), {
      lineBreak: true,
    });
    expect(text).toBe(TEXT.replace("F5*25", "F5*25.00"));
  });

  test("a delimiter that is taken makes way", () => {
    const written = write(document, { delimiters: { element: "^" } });
    expect(written).toBeValidX12();
    expect(written).toEqualX12(document, { ignore: ["delimiters"] });
  });

  test("a value that holds a new delimiter is refused with its path", async () => {
    const options = { delimiters: { element: "@" } };
    const error = errorOf(() => write(document, options));
    expect(error).toBeInstanceOf(WriteError);
    expect(document.get(error.path).text).toBe("EDI@HARBOR.EXAMPLE");
    await expect(collect(writeStream(document, options))).rejects.toThrow(/element separator "@"/);
  });

  test.each([{ element: "A" }, { element: "**" }, { segment: " " }, { element: "|", segment: "|" }, { elements: "|" }])(
    "%j is no choice",
    (delimiters) => {
      expect(() => write(document, { delimiters })).toThrow(RangeError);
    },
  );

  test("a large file comes in several chunks", async () => {
    const chunks = [];
    for await (const chunk of writeStream(parse(TEXT.repeat(80)), { lineBreak: true })) chunks.push(chunk);
    expect(chunks.length).toBeGreaterThan(1);
    expect(Buffer.concat(chunks).toString()).toBe(TEXT.repeat(80));
  });

  test("binary data is left alone, and is no text", () => {
    const [before, after] = fixture("005010-275").split(/BIN\*[^~]*/);
    const data = Buffer.from([0xff, 0x7c, 0x7e, 0x0a]);
    const binary = parse(Buffer.concat([Buffer.from(`${before}BIN*4*`), data, Buffer.from(after)]));
    expect(Buffer.from(parse(writeBytes(binary, { delimiters: { element: "|" } })).get("//BIN").data)).toEqual(data);
    expect(() => write(binary)).toThrow(/use writeBytes/);
  });

  test.each(["0", "5"])("binary data that is empty, with a length of %s, is written and survives an edit", (length) => {
    const text = fixture("005010-275").replace(/BIN\*[^~]*/, `BIN*${length}*`);
    const document = parse(text);
    expect(write(document, { delimiters: { element: "|" } })).toContain(`BIN|${length}~`);
    const edited = edit(document, "//BGN", (beginning) => (beginning.date = "2025-03-21"));
    expect(write(edited)).toBe(text.replace("ATT-51*20250320", "ATT-51*20250321"));
  });
});

test("data with a wrong length cannot smuggle a segment in", () => {
  expect(new Writer().add("BIN", ["1", "A~SE*1"]).takeText()).toBe("BIN*6*A~SE*1~");
});

test("a terminator that is a letter, as in files from EBCDIC, is kept", () => {
  const doc = parse(Buffer.from(CLAIM.replaceAll("~", "ý"), "latin1"));
  expect(write(doc, { lineBreak: false })).toBe(CLAIM.replaceAll("~\n", "ý"));
});
