import { describe, expect, test } from "vitest";
import "../../matchers/index.js";
import { parse, validate } from "../../src/index.js";
import { envelope, swap } from "../support.js";
import { claims, claimText, enrollment, enrollmentText, failureOf } from "./support.js";

const unbalanced = parse(swap(claimText, "*212.5*", "*213*"));

describe("toBeValidX12", () => {
  test("takes text, a document, a node or a report", async () => {
    for (const subject of [claimText, claims, unbalanced.get("//2000B[2]"), await validate(claimText)])
      expect(subject).toBeValidX12();
    for (const subject of ["hello", unbalanced, unbalanced.get("//2300"), unbalanced.report])
      expect(subject).not.toBeValidX12();
    await expect(validate(claimText)).resolves.toBeValidX12();
  });

  test("with options, reads it again", () => {
    expect(unbalanced).toBeValidX12({ level: 2 });
    expect(unbalanced.text).toBeValidX12({ level: 2 });
    expect(() => expect(unbalanced.get("//2300")).toBeValidX12({ level: 2 })).toThrow("options apply only to");
  });

  test("a failure lists the errors", () => {
    expect(failureOf(() => expect(unbalanced).toBeValidX12())).toEqual([
      "expected the document to be valid X12",
      `  error balance (CLM02, loop 2300, segment 21): ${unbalanced.diagnostics[0].message}`,
    ]);
    expect(failureOf(() => expect(claims).not.toBeValidX12())).toEqual([
      "expected the document not to be valid X12, but it has no diagnostics",
    ]);
  });
});

describe("toHaveDiagnostic", () => {
  test("by code, by fields, or both", () => {
    expect(unbalanced).toHaveDiagnostic("balance");
    expect(unbalanced.report).toHaveDiagnostic("balance", { element: "CLM02", item: { id: "RB-10231" } });
    expect(unbalanced.get("//2300")).toHaveDiagnostic({ message: "213", code: /^bal/, severity: "error" });
    expect(unbalanced).not.toHaveDiagnostic("balance", { element: "SV102" });
    expect(unbalanced.get("//2000B[2]")).not.toHaveDiagnostic({ rule: "claimTotal" });
  });

  test("a failure shows the nearest, and the field that differs", () => {
    const shown = `error balance (CLM02, loop 2300, segment 21): ${unbalanced.diagnostics[0].message}`;
    expect(failureOf(() => expect(unbalanced).toHaveDiagnostic("balance", { loop: "2400" }))).toEqual([
      'expected the document to have a diagnostic with code: "balance", loop: "2400"',
      `  nearest: ${shown}`,
      '  differs: loop is "2300"',
    ]);
    expect(failureOf(() => expect(unbalanced).not.toHaveDiagnostic("balance"))).toEqual([
      'expected the document not to have a diagnostic with code: "balance"',
      `  ${shown}`,
    ]);
    expect(failureOf(() => expect(claims).toHaveDiagnostic("rule"))).toEqual([
      'expected the document to have a diagnostic with code: "rule", but it has none at all',
    ]);
  });

  test.each([
    ["balence", "the code balence; did you mean balance?"],
    [{ elment: "CLM02" }, "no field elment; did you mean element?"],
    [{ element: "CML02" }, "the element CML02"],
    [{ segment: "CML" }, "the segment CML"],
    [{ loop: "2301" }, "the loop 2301"],
    [{ rule: "claimTotl" }, "did you mean claimTotal?"],
    [{}, "takes a code"],
  ])("%j is a mistake, also when negated", (pattern, message) => {
    expect(() => expect(claims).not.toHaveDiagnostic(pattern as never)).toThrow(message);
  });
});

describe("toEqualX12", () => {
  test("compares by value, whatever the line breaks", () => {
    expect(claimText).toEqualX12(swap(claimText, "*212.5*", "*212.50*").replaceAll("\n", ""));
    expect(claims).not.toEqualX12(unbalanced);
    expect(claims).not.toEqualX12(swap(claimText, "ST*837*0001", "ST*837*00001"));
  });

  test.each([
    ["delimiters", claimText.replaceAll("*", "|").replaceAll(":", ">").replaceAll("~", "!").replace("^", "{")],
    [
      "dates",
      claimText
        .replaceAll("260312", "270101")
        .replaceAll("*1430*", "*0800*")
        .replace(/(DTP\*472\*D8\*)\d+/, "$120200202"),
    ],
    ["controlNumbers", claimText.replace(/(\*0*)417/g, "$1999").replaceAll("*0001", "*0077")],
    ["//2300/CLM01", claimText.replaceAll("CLM*RB-", "CLM*XX-")],
    ["//2010AA", claimText.replace("RIVERBEND", "LAKESIDE")],
  ])("can ignore %s, and nothing else with it", (kind, other) => {
    expect(claims).not.toEqualX12(other);
    expect(claims).toEqualX12(other, { ignore: [kind] });
    expect(unbalanced).not.toEqualX12(other, { ignore: [kind] });
  });

  test("a mistyped thing to ignore is an error", () => {
    expect(() => expect(claims).toEqualX12(claims, { ignore: ["delimeters"] })).toThrow("there is no delimeters");
    expect(() => expect(claims).toEqualX12(claims, { ignoreDates: true } as never)).toThrow("the only option");
  });

  test("a node equals a node, or text with no envelope", () => {
    expect(enrollment.get("2000[2]/2300/DTP")).toEqualX12(enrollment.get("2000[3]/2300/DTP"));
    expect(enrollment.get("2000[3]/2300")).toEqualX12(`
      HD*021**HMO*SILVER 2000~
      DTP*348*D8*20260401~`);
    expect(claims.get("//CLM02")).toEqualX12("212.50");
    expect(claims.get("//CLM02")).not.toEqualX12(unbalanced.get("//CLM02"));
  });

  test("a failure shows the first segment that differs, and how", () => {
    expect(failureOf(() => expect(unbalanced).toEqualX12(swap(claimText, "11:B:1", "11:B:7")))).toEqual([
      "expected the document to equal this X12",
      "  at:      /ST[1]/2000A[1]/2000B[1]/2300[1]/CLM (segment 21)",
      "  found:   CLM*RB-10231*213***11:B:1*Y*A*Y*Y",
      "  wanted:  CLM*RB-10231*212.5***11:B:7*Y*A*Y*Y",
      '  differs: CLM02 (chargeAmount) is "213"; expected "212.5"',
      '           CLM05-3 (frequency) is "1"; expected "7"',
    ]);
    expect(failureOf(() => expect(claims).toEqualX12(claimText.replaceAll("*", "|"))).at(-1)).toBe(
      '  differs: the element delimiter is "*"; expected "|"',
    );
    expect(failureOf(() => expect(claims).toEqualX12(claimText + claimText)).at(-1)).toBe(
      "  differs: the segments end too soon",
    );
    expect(failureOf(() => expect(claims).not.toEqualX12(claimText))).toEqual([
      "expected the document not to equal this X12, but all 85 segment(s) are equal by value",
    ]);
  });
});

describe("the snapshot serializer", () => {
  test("prints the indented tree", () => {
    const body = ["AK1*HC*417", "AK2*837*0001", "ZZZ*1", "AK5*A", "AK9*A*1*1*1"];
    expect(parse(envelope(body, { set: "997", guide: "005010", group: "FA" }))).toMatchInlineSnapshot(`
      ISA*00*          *00*          *ZZ*NORTHWIND      *ZZ*LAKESHORE      *260302*1415*^*00501*000000417*0*T*:
        GS*FA*NORTHWIND*LAKESHORE*20260302*1415*417*X*005010
          ST*997*0001
            AK1*HC*417
            AK2 responses
              AK2*837*0001
              ZZZ*1  # not placed
              AK5*A
            AK9*A*1*1*1
          SE*7*0001
        GE*1*417
      IEA*1*000000417
    `);
  });

  test("prints nodes inside other values", () => {
    const doc = parse(enrollmentText);
    expect({ coverage: doc.get("2000[3]/2300"), count: doc.get("QTY02") }).toMatchInlineSnapshot(`
      {
        "count": QTY02 "5",
        "coverage": 2300 coverages
          HD*021**HMO*SILVER 2000
          DTP*348*D8*20260401,
      }
    `);
  });
});
