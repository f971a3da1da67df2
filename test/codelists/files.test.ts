import { describe, expect, it } from "vitest";
import { type CsvListOptions, csvList, fileList, icd10cmList } from "../../codelists/index.js";
import { using } from "./support.js";

const csv = (text: string, options?: CsvListOptions) => using(csvList(Buffer.from(text), options));

describe("csvList", () => {
  const entry = { code: "0450", description: "Visit", from: "2015-10-01", to: "2025-09-30" };

  it.each([
    "code,description,from,to\n0450,Visit,2015-10-01,2025-09-30\n",
    "\uFEFFRevenue codes;;;\r\n\r\nTo;FROM; Description ;Code\r\n30.09.2025;01.10.2015;Visit;0450\r\n",
    'Code,Desc,Effective Date,End Date,Owner\n="0450",Visit,10/1/15,9/30/25,Billing\n',
    "HCPC\tLONG DESCRIPTION\tADD_DT\tACT_EFF_DT\tTERM_DT\n0450\tVisit\t20151001\t20200101\t20250930\n",
  ])("reads %j", async (text) => {
    expect(await csv(text).ask("0450")).toEqual(entry);
  });

  it("takes other column names, a date order and a spelling", async () => {
    const options: CsvListOptions = {
      columns: { code: "Dx", from: "Since", to: null },
      dateOrder: "day-first",
      toX12: (code) => code.replace(".", ""),
    };
    expect(await csv("dx,since,to\nJ06.9,01/10/2015,Finance\n", options).ask("J069")).toEqual({
      code: "J069",
      from: "2015-10-01",
    });
  });

  it("finds the delimiter when only empty columns show it", async () => {
    expect(await csv("code;;\nA;;\n").judge("A")).toBe("valid");
  });

  it("needs only codes, and is dated only if it has dates", async () => {
    const { source, judgeAll } = csv("code,from,to\nA\nB,,NULL\n");
    expect(await judgeAll(["A", "B", "code"])).toEqual(["valid", "valid", "unknown"]);
    expect(source.dated).toBe(false);
  });

  it.each([
    ["code,From\nA,\nB,03/04/2025\n", 'row 3, column "From": "03/04/2025" could be month first or day first'],
    ["code,to\nA,12/31/99\n", 'row 2, column "to": "12/31/99" could be in either century'],
    ["code,from,to\nA,2025-02-01,2025-01-01\n", 'row 2, column "to": the period ends on 2025-01-01, before it starts'],
    ["code,description\n,Visit\n", 'row 2, column "code": the code is missing'],
    ["code\n1.23457E+11\n", 'row 2, column "code": a spreadsheet has replaced the code with "1.23457E+11"'],
    [
      "code,start date,effective date\nA,,\n",
      'row 1: more than one column could be "from": "start date", "effective date"',
    ],
    ["code,description\n", "row 1: there are no codes under the header"],
    ["A,Visit\n", 'no header row with a "code" column was found'],
  ])("refuses %j", (text, message) => {
    expect(() => csv(text)).toThrow(message);
  });

  it("names a column or a file that is not there", () => {
    expect(() => csv("code,since\nA,\n", { columns: { from: "begin" } })).toThrow(
      'there is no column "begin"; the columns are "code", "since"',
    );
    expect(() => csvList("no/such.csv")).toThrow("Code list no/such.csv: there is no such file");
  });
});

const orderFile = (...rows: [code: string, flag: number, text: string][]) =>
  Buffer.from(
    rows
      .map(
        ([code, flag, text], index) =>
          `${String(index + 1).padStart(5, "0")} ${code.padEnd(7)} ${flag} ${text.slice(0, 9).padEnd(60)} ${text}\r\n`,
      )
      .join(""),
  );

const older = orderFile(["M54", 0, "Back pain"], ["M545", 1, "Pain in the low back"]);
const newer = orderFile(["M545", 0, "Pain in the low back"], ["M5450", 1, "Pain in the low back, not specified"]);

describe("icd10cmList", () => {
  it("accepts billable codes, with their long text, and explains headings", async () => {
    const { ask, source } = using(icd10cmList(older));
    expect(await ask("M545", "1990-01-01")).toEqual({ code: "M545", description: "Pain in the low back" });
    expect(await ask("M54")).toMatchObject({ kind: "unknown", message: expect.stringContaining("a heading") });
    expect(source.dated).toBe(false);
  });

  it("dates codes by their releases", async () => {
    const { ask, judge } = using(
      icd10cmList([
        { file: older, from: "2020-10-01", to: "2021-09-30" },
        { file: newer, from: "2021-10-01" },
      ]),
    );
    expect(await judge("M545", "2021-09-30")).toBe("valid");
    expect(await ask("M545", "2021-10-01")).toMatchObject({ kind: "no-longer-valid", date: "2021-09-30" });
    expect(await ask("M5450", "2021-09-30")).toMatchObject({ kind: "not-yet-valid", date: "2021-10-01" });
  });

  it("names a line that is out of shape", () => {
    expect(() => icd10cmList(Buffer.concat([older, Buffer.from("00003 M546 1 Shifted\n")]))).toThrow(
      "line 3 is not in the layout of an ICD-10-CM order file",
    );
  });
});

describe("fileList", () => {
  it.each([
    ["an order file", older],
    ["a codes file", Buffer.from("M545    Pain in the low back\nS72001A Broken hip, code, first visit\n")],
    ["a CSV file", Buffer.from("code,description\nM545,Pain in the low back\n")],
    [
      "a CSV file whose title looks like a code",
      Buffer.from("Q1ICD10 list\ncode,description\nM545,Pain in the low back\n"),
    ],
  ])("recognizes %s", async (_, bytes) => {
    expect(await using(fileList(bytes)).ask("M545")).toEqual({ code: "M545", description: "Pain in the low back" });
  });
});
