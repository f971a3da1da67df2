import { isLeft, isRight, map } from "fp-ts/lib/Either.js";
import { describe, expect, it } from "vitest";
import { createRegistry, memoryList, patternList } from "../../codelists/index.js";
import { contents, using, verdict } from "./support.js";

describe("a registry", () => {
  it("answers with fp-ts Eithers", async () => {
    const found = await createRegistry().lookup(22, "OH");
    expect(isRight(found)).toBe(true);
    expect(map((entry: { description?: string }) => entry.description)(found)).toEqual({
      _tag: "Right",
      right: "Ohio",
    });
    expect(isLeft(await createRegistry().lookup("22", "XX"))).toBe(true);
  });

  it("is never changed by deriving another", async () => {
    const base = createRegistry();
    const own = base.register(897, memoryList(["J069"]));
    expect(verdict(await own.lookup("897", "A000"))).toBe("unknown");
    expect(own.source("897")).toMatchObject({ severity: "error", builtIn: false });
    expect(base.withSeverity(897, "error").source("897")).toMatchObject({ severity: "error", builtIn: true });
    expect(base.remove(897).sources).not.toContain("897");
    expect(verdict(await base.lookup("897", "A000"))).toBe("valid");
    expect(base.source("897")).toMatchObject({ severity: "warning", builtIn: true });
  });

  it("can start empty, and then calls no code valid or invalid", async () => {
    const empty = createRegistry({ builtIns: false });
    expect(empty.sources).toEqual([]);
    expect(contents(await empty.lookup("22", "OH"))).toEqual({
      kind: "unavailable",
      message: "no list is registered for source 22",
    });
  });

  it("refuses misuse at once", async () => {
    const registry = createRegistry();
    const register = (options: object) => () => registry.register("x", () => true, options);
    expect(register({ timeout: 5 })).toThrow(/"timeout" is not an option.*timeoutMs/);
    expect(register({ concurrency: 0 })).toThrow("concurrency must be a whole number of at least 1");
    expect(register({ severity: "fatal" })).toThrow('severity must be "error" or "warning"');
    expect(() => registry.register("x", ["A"] as never)).toThrow("wrap codes in memoryList");
    expect(() => registry.withSeverity("nothing", "error")).toThrow("no list is registered");
    await expect(registry.lookup("22", "OH", "2025-02-30")).rejects.toThrow("YYYY-MM-DD");
    await expect(registry.lookup("22", "OH", "20250201")).rejects.toThrow("YYYY-MM-DD");
  });
});

describe("validity periods", () => {
  const { ask, judge, source } = using(
    memoryList([
      { code: "A1", description: "Second", from: "2022-01-01", to: "2022-12-31" },
      { code: "A1", description: "First", from: "2020-01-01", to: "2020-12-31" },
    ]),
  );

  it("include both ends", async () => {
    expect(source.dated).toBe(true);
    expect(await ask("A1", "2020-01-01")).toEqual({
      code: "A1",
      description: "First",
      from: "2020-01-01",
      to: "2020-12-31",
    });
    expect(await judge("A1", "2022-12-31")).toBe("valid");
  });

  it("name the date that was missed", async () => {
    expect(await ask("A1", "2019-12-31")).toEqual({
      kind: "not-yet-valid",
      date: "2020-01-01",
      message: "it is not valid until 2020-01-01",
    });
    expect(await ask("A1", "2023-01-01")).toEqual({
      kind: "no-longer-valid",
      date: "2022-12-31",
      message: "it was last valid on 2022-12-31",
    });
    expect(await ask("A1", "2021-06-01")).toEqual({
      kind: "no-longer-valid",
      date: "2020-12-31",
      message: "it was last valid on 2020-12-31 and is valid again from 2022-01-01",
    });
  });

  it("give the latest when there is no date", async () => {
    expect(await ask("A1")).toMatchObject({ description: "Second" });
  });
});

describe("a list that is one function", () => {
  it.each([
    [true, "valid"],
    ["", "valid"],
    [{ description: "x", to: null }, "valid"],
    [{ from: new Date(2020, 0, 1), to: Infinity }, "valid"],
    [[{ to: 20200101 }], "no-longer-valid"],
    [false, "unknown"],
    [undefined, "unknown"],
    [null, "unknown"],
    [[], "unknown"],
    [{ valid: false }, "unknown"],
    [0, "unavailable"],
    [{ rows: [] }, "unavailable"],
    [new Response("{}"), "unavailable"],
    [new Error("down"), "unavailable"],
    [{ from: "soon" }, "unavailable"],
    [{ from: new Date(NaN) }, "unavailable"],
  ])("replying %o makes a code %s", async (reply, expected) => {
    expect(await using(() => reply as never).judge("A1", "2025-01-01")).toBe(expected);
    expect(verdict(using(() => reply as never).source.peek("A1", "2025-01-01"))).toBe(expected);
  });

  it("can pass on another registry's answer", async () => {
    const { ask } = using((code, date) => createRegistry().lookup("537", code, date));
    expect(await ask("1234567893")).toEqual({ code: "1234567893" });
    expect(await ask("1234567890")).toEqual({ kind: "unknown", message: "the check digit is wrong" });
  });

  it("never has its code in a message", async () => {
    expect(await using((code) => ({ valid: false, reason: `${code} is retired` })).ask("F200")).toEqual({
      kind: "unknown",
      message: "… is retired",
    });
    const failing = using((code) =>
      Promise.reject(new Error("no luck", { cause: new Error(`/codes/${code} or F20.0`) })),
    );
    expect(await failing.ask("F200")).toEqual({ kind: "unavailable", message: "no luck: /codes/… or …" });
    expect(await failing.ask("(+\\[")).toEqual({ kind: "unavailable", message: "no luck: /codes/… or F20.0" });
  });
});

describe("memoryList", () => {
  it.each([[{ A1: "One" }], [new Map([["A1", "One"]])], [[{ code: "A1", description: "One" }]]])(
    "reads %o",
    async (items) => {
      const { ask, judge, source } = using(memoryList(items));
      expect(await ask("A1")).toEqual({ code: "A1", description: "One" });
      expect(await judge("constructor")).toBe("unknown");
      expect(source.dated).toBe(false);
    },
  );

  it("says when a code is listed in another spelling", async () => {
    const { ask } = using(memoryList(new Set(["J06.9", "450"])));
    expect(await ask("J069")).toMatchObject({ kind: "unknown", message: expect.stringContaining("punctuation") });
    expect(await ask("0450")).toMatchObject({ kind: "unknown", message: expect.stringContaining("leading zeros") });
    expect(await ask("0451")).toEqual({ kind: "unknown", message: "it is not in the list" });
  });

  it("names a faulty item", () => {
    expect(() => memoryList(["A", 450 as never])).toThrow("item 2 of the list: the code must be a non-empty string");
    expect(() => memoryList([{ code: "A", from: "2025-02-01", to: "2025-01-01" }])).toThrow(/item 1.*before it starts/);
    expect(() => memoryList("ABC" as never)).toThrow("memoryList takes");
  });
});

describe("patternList", () => {
  it("matches whole codes, whatever the flags", async () => {
    const { judgeAll } = using(patternList(/A\d|B\d/gm));
    expect(await judgeAll(["A1", "A1", "B2", "A12", "xB2", "A1\nz"])).toEqual([
      "valid",
      "valid",
      "valid",
      "unknown",
      "unknown",
      "unknown",
    ]);
  });

  it("applies a checksum to what matches", async () => {
    const { ask } = using(patternList(/\d{3}/, { reason: "three digits", checksum: (code) => Number(code) % 7 === 0 }));
    expect(await ask("700")).toEqual({ code: "700" });
    expect(await ask("701")).toEqual({ kind: "unknown", message: "the check digit is wrong" });
    expect(await ask("7")).toEqual({ kind: "unknown", message: "three digits" });
  });

  it("does not take a checksum's promise for a pass", async () => {
    expect(await using(patternList(/\d/, { checksum: (async () => false) as never })).judge("1")).toBe("unavailable");
  });
});
