import { setImmediate as tick } from "node:timers/promises";
import fc from "fast-check";
import { afterEach, describe, expect, it, vi } from "vitest";
import { CodeSourceError } from "../../codelists/index.js";
import { ListingCache } from "../../codelists/source/cache.js";
import { codes, using, verdict } from "./support.js";

afterEach(() => void vi.useRealTimers());

/** A batch list that knows every code and records what it is asked. */
function recording(takesDate = false) {
  const asked: [string[], string | undefined][] = [];
  const lookupMany = async (batch: string[], date: string | undefined) => {
    asked.push([batch, date]);
    return batch.map((code) => ({ code, from: "2025-01-01" }));
  };
  return { asked, list: { lookupMany, takesDate } };
}

/** A list whose calls are settled by the test. */
function held() {
  const calls: {
    code: string;
    signal: AbortSignal;
    resolve: (reply: boolean) => void;
    reject: (error: Error) => void;
  }[] = [];
  const list = (code: string, _date: unknown, signal: AbortSignal) =>
    new Promise<boolean>((resolve, reject) => calls.push({ code, signal, resolve, reject }));
  return { calls, list };
}

describe("batching and caching", () => {
  const requests = [
    { code: "A", date: "2024-06-01" },
    { code: "B", date: "2025-06-01" },
    { code: "A", date: "2025-06-01" },
    { code: "A", date: "2025-06-01" },
  ];

  it("asks a list of periods once a code, whatever the dates", async () => {
    const { asked, list } = recording();
    const { source } = using(list);
    expect(source.peek("A")).toBeUndefined();
    expect((await source.fetch(requests)).map(verdict)).toEqual(["not-yet-valid", "valid", "valid", "valid"]);
    expect(verdict(source.peek("B", "2001-01-01"))).toBe("not-yet-valid");
    await source.fetch(requests);
    expect(asked).toEqual([[["A", "B"], undefined]]);
  });

  it("asks a list that takes the date once a code and date", async () => {
    const { asked, list } = recording(true);
    const { source } = using(list);
    await source.fetch(requests);
    expect(asked).toEqual([
      [["A"], "2024-06-01"],
      [["B", "A"], "2025-06-01"],
    ]);
    expect(source.peek("B", "2024-06-01")).toBeUndefined();
  });

  it("gives a function the date unless it declares the code alone", async () => {
    const seen: string[] = [];
    await using(async (code) => seen.push(code) > 0).source.fetch(requests);
    await using(async (code, date) => seen.push(`${code} ${date}`) > 0).source.fetch(requests);
    expect(seen).toEqual(["A", "B", "A 2024-06-01", "B 2025-06-01", "A 2025-06-01"]);
  });

  it("joins lookups made side by side", async () => {
    const { asked, list } = recording();
    const { judge } = using(list, { batchSize: 4 });
    await Promise.all([...codes(10), ...codes(10)].map((code) => judge(code)));
    expect(asked.map(([batch]) => batch.length)).toEqual([4, 4, 2]);
  });

  it("forgets answers after cacheMs", async () => {
    vi.useFakeTimers();
    const { judge, source } = using(recording().list, { cacheMs: 1000 });
    await judge("A");
    vi.advanceTimersByTime(999);
    expect(verdict(source.peek("A"))).toBe("valid");
    vi.advanceTimersByTime(1);
    expect(source.peek("A")).toBeUndefined();
  });

  it.each([0, 1, 2, 7, 100])("remembers at most %i answers, and the latest half of them", (size) => {
    const cache = new ListingCache(size, 60_000);
    for (const code of codes(1003)) cache.set(code, [{ code }]);
    const kept = codes(1003)
      .reverse()
      .filter((code) => cache.get(code) !== undefined);
    expect(kept.length).toBeLessThanOrEqual(size);
    expect(kept.length).toBeGreaterThanOrEqual(Math.floor(size / 2));
  });

  it("answers in order within its limits, however calls overlap", async () => {
    const limits = fc.record({
      batchSize: fc.integer({ min: 1, max: 5 }),
      concurrency: fc.integer({ min: 1, max: 3 }),
      cacheSize: fc.nat(6),
    });
    const property = fc.asyncProperty(fc.array(fc.array(fc.nat(20).map(String))), limits, async (calls, options) => {
      let [running, busiest, largest] = [0, 0, 0];
      const lookupMany = async (batch: string[]) => {
        busiest = Math.max(busiest, ++running);
        largest = Math.max(largest, batch.length);
        await tick();
        running--;
        return batch.filter((code) => Number(code) % 2 === 0).map((code) => ({ code }));
      };
      const { judgeAll } = using({ lookupMany }, options);
      const answers = await Promise.all(
        calls.map((call, index) => (index % 2 ? tick().then(() => judgeAll(call)) : judgeAll(call))),
      );
      expect(answers).toEqual(calls.map((call) => call.map((code) => (Number(code) % 2 ? "unknown" : "valid"))));
      expect(busiest).toBeLessThanOrEqual(options.concurrency);
      expect(largest).toBeLessThanOrEqual(options.batchSize);
    });
    await fc.assert(property, { seed: 4, numRuns: 60 });
  });
});

describe("peek", () => {
  it("calls a synchronous function once a code", () => {
    let calls = 0;
    const { source } = using((code) => ++calls > 0 && code === "A");
    expect(["A", "B", "A", "B"].map((code) => verdict(source.peek(code)))).toEqual([
      "valid",
      "unknown",
      "valid",
      "unknown",
    ]);
    expect(calls).toBe(2);
  });

  it("answers unavailable for a throw, and asks again next time", () => {
    let down = true;
    const { source } = using(() => {
      if (down) throw new Error("locked");
      return true;
    });
    expect(source.peek("A")).toEqual({ _tag: "Left", left: { kind: "unavailable", message: "locked" } });
    down = false;
    expect(verdict(source.peek("A"))).toBe("valid");
  });

  it("keeps the call that returned a promise for the next fetch, and makes no more", async () => {
    const { calls, list } = held();
    const { source, judgeAll } = using(list);
    expect([source.peek("A"), source.peek("B")]).toEqual([undefined, undefined]);
    expect(calls).toHaveLength(1);
    const answers = judgeAll(["A", "B"]);
    await tick();
    for (const call of calls) call.resolve(call.code === "A");
    expect(await answers).toEqual(["valid", "unknown"]);
    expect(calls.map(({ code }) => code)).toEqual(["A", "B"]);
  });

  it("leaves no rejection unhandled, and retries the kept call", async () => {
    let calls = 0;
    const { source, judge } = using(async () => (++calls === 1 ? Promise.reject(new Error("blip")) : true));
    source.peek("A");
    await tick();
    expect(await judge("A")).toBe("valid");
  });
});

describe("a failing source", () => {
  it("is retried, then left alone for the rest of the call, and is not remembered", async () => {
    let [calls, down] = [0, true];
    const list = async () => (++calls && down ? Promise.reject(new Error("refused")) : true);
    const { judgeAll } = using(list, { concurrency: 1, retries: 2 });
    expect(await judgeAll(codes(50))).toEqual(Array(50).fill("unavailable"));
    expect(calls).toBe(3);
    down = false;
    expect(await judgeAll(codes(50))).toEqual(Array(50).fill("valid"));
  });

  it("loses no answer that was had or is on its way", async () => {
    const { calls, list } = held();
    const answers = using(list, { concurrency: 2, retries: 0 }).judgeAll(codes(5));
    await tick();
    calls[0]!.resolve(true);
    await tick();
    calls[1]!.reject(new Error("gone"));
    await tick();
    calls[2]!.resolve(false);
    expect(await answers).toEqual(["valid", "unavailable", "unknown", "unavailable", "unavailable"]);
    expect(calls).toHaveLength(3);
  });

  it("times out a call that ignores its signal", async () => {
    const { calls, list } = held();
    expect(await using(list, { timeoutMs: 5, retries: 1 }).ask("A")).toEqual({
      kind: "unavailable",
      message: "no answer within 5 ms",
    });
    expect(calls.map(({ signal }) => signal.aborted)).toEqual([true, true]);
  });

  it("is not retried when that cannot help", async () => {
    const list = vi.fn(() => Promise.reject(new CodeSourceError("wrong key", { retry: false })));
    expect(await using(list).judge("A")).toBe("unavailable");
    expect(list).toHaveBeenCalledTimes(1);
  });

  it("holds back every call for as long as it asks", async () => {
    vi.useFakeTimers({ now: 0 });
    const times: number[] = [];
    const list = async () =>
      times.push(Date.now()) === 1 ? Promise.reject(new CodeSourceError("busy", { retryAfterMs: 5000 })) : true;
    const { judge } = using(list);
    const first = judge("A");
    await vi.advanceTimersByTimeAsync(100);
    const second = judge("B");
    await vi.runAllTimersAsync();
    expect([await first, await second, times]).toEqual(["valid", "valid", [0, 5000, 5000]]);
  });

  it("is unavailable, and not called, while it asks for too long a pause", async () => {
    const list = vi.fn(() => Promise.reject(new CodeSourceError("busy", { retryAfterMs: 3_600_000 })));
    const { ask } = using(list);
    expect(await ask("A")).toMatchObject({ kind: "unavailable", message: expect.stringMatching(/another 3\d{3} s/) });
    expect(await ask("B")).toMatchObject({ kind: "unavailable" });
    expect(list).toHaveBeenCalledTimes(1);
  });
});

describe("cancellation", () => {
  it("rejects, aborts what is under way and sends nothing more", async () => {
    const { calls, list } = held();
    const controller = new AbortController();
    const answers = using(list, { concurrency: 2 }).judgeAll(codes(9), controller.signal);
    await tick();
    controller.abort(new Error("enough"));
    await expect(answers).rejects.toThrow("enough");
    await tick();
    expect(calls.map(({ signal }) => signal.aborted)).toEqual([true, true]);
  });

  it("spares a call that another caller still wants", async () => {
    const { calls, list } = held();
    const { judgeAll } = using(list);
    const controller = new AbortController();
    const [leaving, staying] = [judgeAll(["A"], controller.signal), judgeAll(["A"])];
    await tick();
    controller.abort();
    await expect(leaving).rejects.toThrow();
    calls[0]!.resolve(true);
    expect(await staying).toEqual(["valid"]);
    expect(calls.map(({ signal }) => signal.aborted)).toEqual([false]);
  });

  it("leaves no timer behind", async () => {
    vi.useFakeTimers();
    const controller = new AbortController();
    const answers = using(() => Promise.reject(new Error("down")), { retryDelayMs: 9000 }).judgeAll(
      ["A"],
      controller.signal,
    );
    await vi.advanceTimersByTimeAsync(10);
    expect(vi.getTimerCount()).toBe(1);
    controller.abort();
    await expect(answers).rejects.toThrow();
    expect(vi.getTimerCount()).toBe(0);
  });
});
