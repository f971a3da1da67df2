import { describe, expect, test } from "vitest";
import { absent, S, unreachable } from "../../matchers/index.js";
import { parse } from "../../src/index.js";
import { envelope, swap } from "../support.js";
import { claims, enrollment, enrollmentText, failureOf } from "./support.js";

const inTransaction = (...structure) => S("GS").with(S("ST").with(...(structure as [never])));
const [transaction] = enrollment.transactions;
const member = enrollment.get("2000");

describe("toHaveStructure", () => {
  test("takes a document, text, bytes or a node", () => {
    for (const subject of [enrollment, enrollmentText, enrollment.bytes])
      expect(subject).toHaveStructure(inTransaction(S("INS", "Y").with(S("REF", "0F"), absent("REF", "17"))));
    expect(member).toHaveStructure(S("INS", "Y"), S("coverages").with(S("DTP", "348", null, "2026-04-01")));
    expect(member.get("REF")).toHaveStructure(S("REF", "1L"), unreachable("BGN"));
  });

  test("tries later matches when the first fails inside", () => {
    expect(transaction).toHaveStructure(S("INS").with(S("DTP", "337"), S("HD", "024")));
    expect(transaction).toHaveStructure(S("INS").with(absent("REF", "1L")));
    expect(transaction).not.toHaveStructure(S("INS").with(S("DTP", "337"), S("HD", "021")));
  });

  test("looks in every interchange", () => {
    const both = enrollmentText + claims.text;
    expect(both).toHaveStructure(S("GS", "HC").with(S("ST", "837")), S("ISA").times(2));
    expect(both).not.toHaveStructure(absent("GS", "HC"));
  });

  test("what is expected inside a loop is never taken from after it", () => {
    const invoice = envelope(["BIG*20260302*1", "IT1*1*1*EA*5", "TDS*500", "SAC*C*D240***100"], {
      set: "810",
      guide: "005010",
      group: "IN",
    });
    expect(invoice).toHaveStructure(inTransaction(S("SAC"), S("IT1").with(absent("SAC"))));
    expect(invoice).not.toHaveStructure(inTransaction(S("IT1").with(S("SAC"))));
  });

  test("each expectation needs a segment of its own, in whichever way they can be shared out", () => {
    expect(member).toHaveStructure(S("REF"), S("REF", "0F"));
    expect(member).not.toHaveStructure(S("REF"), S("REF"), S("REF"));
  });

  test("order, counts and exactness are on request", () => {
    expect(member).toHaveStructure(S("NM1"), S("REF", "1L"), S("REF", "0F"));
    expect(member).toHaveStructure(S("REF", "0F"), S("REF"), S("HD").times(2), { ordered: true });
    expect(transaction).toHaveStructure(
      S("INS").times(5),
      S("INS").with(S("HD")).times({ min: 3, max: 4 }),
      S("N1", "TV").times(0),
    );
    expect(member).toHaveStructure(S("HD", null, null, "DEN").with(S("DTP"), { exact: true }));
    expect(transaction).toHaveStructure(
      S("BGN"),
      S("REF"),
      S("DTP"),
      S("QTY"),
      S("N1"),
      S("N1", "P5"),
      S("INS").times(5),
      { exact: true },
    );
  });

  test.each([
    [
      "the route that matched, the nearest miss and the element that differs",
      () => expect(enrollment).toHaveStructure(inTransaction(S("INS").with(S("NM1", "IL", 1, "NAKAMURA", "FELICIA")))),
    ],
    ["the way to what is out of reach", () => expect(enrollment).toHaveStructure(S("GS").with(S("REF", "0F")))],
    ["what is outside the loop", () => expect(member).toHaveStructure(S("HD").with(S("SE")))],
    ["what should be absent", () => expect(member).toHaveStructure(absent("REF", "1L"))],
    ["that absent is not unreachable", () => expect(member).toHaveStructure(absent("N3"))],
    ["that unreachable is not absent", () => expect(member).toHaveStructure(unreachable("REF", "17"))],
    ["a count", () => expect(transaction).toHaveStructure(S("INS", "Y").times(2))],
    ["why a count falls short", () => expect(transaction).toHaveStructure(S("INS").with(S("REF", "1L")).times(5))],
    ["a shared segment", () => expect(member).toHaveStructure(S("NM1"), S("NM1", "IL"))],
    ["an order", () => expect(member).toHaveStructure(S("NM1"), S("REF", "0F"), { ordered: true })],
    ["a surplus", () => expect(member).toHaveStructure(S("NM1").with(S("PER"), S("N4"), { exact: true }))],
    [
      "a near miss that could not be placed",
      () =>
        expect(parse(swap(enrollmentText, "REF*1L", "REF*IL")).get("2000")).toHaveStructure(S("REF", "1L", "55120-01")),
    ],
    [
      "what matched, when negated",
      () => expect(transaction).not.toHaveStructure(S("INS", "Y").with(S("REF", "0F"), absent("DTP", "337")).times(2)),
    ],
  ])("a failure shows %s", (_, assertion) => {
    expect(`\n${failureOf(assertion).join("\n")}\n`).toMatchSnapshot();
  });

  test.each([
    [
      () => expect(enrollment).not.toHaveStructure(S("GSS")),
      "there is no segment or loop GSS in 005010X220A1; did you mean GS?",
    ],
    [() => expect(member).toHaveStructure(unreachable("RFE")), "did you mean REF?"],
    [() => expect(member).not.toHaveStructure(S("REF", "17").with(S("covrages"))), "did you mean coverages?"],
    [() => expect(member).toHaveStructure(unreachable("N3", 1, 2, 3)), "N3 has only 2 elements"],
    [
      () => expect(enrollment).not.toHaveStructure(S("REF", "0F")),
      "no file could have this structure, so .not would always pass",
    ],
    [() => expect(enrollment).not.toContainSegment("CLM"), "there is no segment or loop CLM"],
    [() => expect(enrollment).not.toContainSegment(S("INS").with(S("N3"))), ".not would always pass"],
    [() => expect(member).toHaveStructure("REF" as never), "expected one or more of S(...)"],
    [() => expect(member).toHaveStructure(S("REF"), { order: true } as never), "there is no option order"],
    [() => S("REF").times(-1), "times takes a whole number"],
    [() => expect(enrollment.get("2000[9]")).not.toHaveStructure(S("REF")), "node or text, not undefined"],
    [() => expect(enrollment.find("GS")).not.toHaveStructure(S("ST")), "not an Either"],
    [() => expect(enrollment.select("2000")).toContainSegment("INS"), "not an array"],
    [() => expect("examples/claim.edi").not.toContainSegment("ISA"), "expected X12, but this is not X12"],
  ])("a mistake never passes: %#", (assertion, message) => {
    expect(assertion).toThrow(message);
  });
});

describe("toContainSegment", () => {
  test("needs no route, and stays inside its node", () => {
    expect(enrollment).toContainSegment("REF", "LU", "PLANT 2");
    expect(claims).toContainSegment("CLM", null, "212.50", null, null, [11, "B"]);
    expect(enrollment).toContainSegment(S("COB").with(S("NM1", "IN")).times(1));
    expect(enrollment.get("2000[2]")).not.toContainSegment("REF", "1L");
  });

  test("sees segments that the grammar has no place for", () => {
    expect(swap(enrollmentText, "N3*47", "ZZZ*1~\nN3*47")).toContainSegment("ZZZ", 1);
  });

  test("a failure shows the nearest miss", () => {
    expect(
      failureOf(() => expect(claims).toContainSegment("CLM", "RB-10248", 268.5, null, null, [null, null, 7])),
    ).toEqual([
      "expected the document to contain CLM*RB-10248*268.5***::7",
      "  in:      /ST[1]/2000A[1]/2000B[2]/2000C[1]/2300[1]",
      "  nearest: CLM*RB-10248*268***11:B:1*Y*A*Y*Y (segment 45)",
      '  differs: CLM02 (chargeAmount) is "268"; expected 268.5',
      '           CLM05-3 (frequency) is "1"; expected 7',
    ]);
    expect(failureOf(() => expect(member).toContainSegment("ICM"))).toEqual([
      "expected loop /ST[1]/2000[1] to contain ICM",
      "  problem: there is no ICM in it at all",
    ]);
    expect(failureOf(() => expect(enrollment).not.toContainSegment("REF", "1L"))).toEqual([
      "expected the document not to contain REF*1L",
      "  found:   REF*1L*55120-01 (segment 12), and 2 more",
    ]);
  });
});
