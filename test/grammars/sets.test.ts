import { describe, expect, it } from "vitest";
import { parse } from "../../src/index.js";
import { fixture, swap } from "../support.js";
import { faults } from "./faults.js";

/** A 004010 fixture, sent under another GS08. */
const under = (id: string, set: string) => fixture(`004010-${set}`).replace("*X*004010~", `*X*${id}~`);

describe("totals", () => {
  it.each([
    ["850", "CTT*2*49", "CTT*3*49", "error balance lineCount CTT01"],
    ["850", "CTT*2*49", "CTT*2*26.5", "error balance hashTotal CTT02"],
    ["855", "CTT*2*49", "CTT*1*49", "error balance lineCount CTT01"],
    ["855", "CTT*2*49", "CTT*2*50", "warning balance hashTotal CTT02"],
    ["856", "CTT*5*49", "CTT*2*49", "error balance lineCount CTT01"],
    ["856", "CTT*5*49", "CTT*5*24", "error balance hashTotal CTT02"],
    ["810", "CTT*2*49", "CTT*3*49", "warning balance lineCount CTT01"],
    ["810", "CTT*2*49", "CTT*2*48", "warning balance hashTotal CTT02"],
    ["810", "TDS*11750", "TDS*11050", "warning balance invoiceTotal TDS01"],
    ["846", "CTT*2*555", "CTT*1*555", "warning balance lineCount CTT01"],
    ["846", "CTT*2*555", "CTT*2*480", "warning balance hashTotal CTT02"],
    ["820", "BPR*C*150.25", "BPR*C*157.5", "warning balance paymentTotal BPR02"],
  ])("%s: %s does not become %s unnoticed", (set, from, to, fault) => {
    expect(faults(swap(fixture(`004010-${set}`), from, to))).toEqual([fault]);
  });

  it.each([
    ["tax", "TDS*11750", "TDS*12500~\nTXI*ST*7.5"],
    ["a price per hundred", "3.75*PE", "375*HP"],
    ["a line with no price", "*2.5*LB*8.2*PE*", "*****"],
    ["an allowance given as a percentage", "SAC*A*C310***500", "SAC*A*C310****3*5"],
  ])("leaves the total of an invoice with %s unchecked", (_, from, to) => {
    expect(faults(swap(fixture("004010-810"), from, to).replace("CTT*2*49", "CTT*2"))).toEqual([]);
  });
});

describe("structure", () => {
  it("rejects a ship notice level whose parent does not exist", () => {
    expect(faults(swap(fixture("004010-856"), "HL*5*3*I", "HL*5*9*I"))).toEqual(["error hierarchy HL02"]);
  });

  it("takes an LX after LE, or with no LS, as the order's next line", () => {
    const lines = (text: string) => parse(text).select("/LX").length;
    expect(lines(fixture("004010-940"))).toBe(2);
    expect(lines(swap(fixture("004010-940"), "LS*LX~\nLX*1~\nN9*LT*LOT-31~\nLE*LX~\n", ""))).toBe(2);
  });

  it("only warns when a partner has its own id for a bounded loop", () => {
    const order = swap(swap(fixture("004010-940"), "LS*LX", "LS*0330"), "LE*LX", "LE*0330");
    expect(faults(order)).toEqual(["warning code-not-allowed LS01", "warning code-not-allowed LE01"]);
  });
});

describe("releases", () => {
  it.each(["004010VICS", "004010UCS", "005010", "005010VICS", "006010"])("has a ship notice for %s", (id) => {
    expect(faults(under(id, "856"))).toEqual([]);
  });

  it("has MTX in place of MSG in a 005010 order", () => {
    const order = under("005010", "850");
    expect(faults(order)).toEqual([expect.stringMatching(/^error segment-\w+ MSG$/)]);
    expect(faults(swap(order, "MSG*", "MTX**"))).toEqual([]);
  });

  it.each([
    ["004010", 30],
    ["005010", 50],
    ["006010", 80],
  ])("allows a reference in %s up to %i characters", (id, most) => {
    const withLength = (length: number) => swap(under(id, "856"), "BOL-5521", "7".repeat(length));
    expect(faults(withLength(most))).toEqual([]);
    expect(faults(withLength(most + 1))).toEqual(["error element-too-long REF02"]);
  });

  // BAK02's list is known for 004010 and 005010, and TD504's for 004010 alone.
  it.each([
    ["004010", "error", "error"],
    ["005010", "error", "warning"],
    ["006010", "warning", "warning"],
  ])("rejects an unlisted code in %s only where that release's list is known", (id, bak, td5) => {
    expect(faults(swap(under(id, "855"), "BAK*00*AC", "BAK*00*QQ"))).toEqual([`${bak} code-not-allowed BAK02`]);
    expect(faults(swap(under(id, "856"), "QXFT*M", "QXFT*QQ"))).toEqual([`${td5} code-not-allowed TD504`]);
  });
});

describe("runs of pairs", () => {
  it("checks the syntax note of a later pair", () => {
    expect(faults(swap(fixture("004010-850"), "*VN*HINGE-40", "*VN"))).toEqual(["error syntax-note PO109"]);
  });
});

describe("code sources", () => {
  it.each([
    ["850", "*UP*041234501017", "*UP*041234501012", "PO107"],
    ["850", "*UL*0412345000018", "*UL*0412345000014", "N104"],
    ["850", "*OH*45402*US", "*QQ*45402*US", "N402"],
    ["850", "*OH*45402*US", "*OH*454*US", "N403"],
    ["850", "*OH*45402*US", "*OH*45402*QQ", "N404"],
    ["820", "*01*987654320", "*01*987654321", "BPR13"],
  ])("%s: checks %s", (set, from, to, element) => {
    expect(faults(swap(fixture(`004010-${set}`), from, to))).toEqual([`warning code-unknown ${element}`]);
  });

  it("holds no foreign address to US states and ZIP codes", () => {
    expect(faults(swap(fixture("004010-850"), "DAYTON*OH*45402*US", "LEEDS*WY*LS1 4AP*GB"))).toEqual([]);
  });
});
