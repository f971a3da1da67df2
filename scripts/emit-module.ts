const SOURCE_ONLY_KEYS = new Set(["location", "offset"]);

/**
 * Writes plain data as a CommonJS module in which equal objects and arrays are one. It is a JSON list of them, inner
 * ones first, with `~n` standing for the nth, since V8 reads JSON many times faster than JavaScript.
 */
export function emitModule(data: unknown): string {
  const numbers = new Map<string, number>();
  const seen = new Map<object, number>();
  const emit = (value: unknown): string => {
    if (typeof value === "number" && value < 0) throw new RangeError("a negative number would be read as a reference");
    if (value === Infinity) return "1e999";
    if (typeof value !== "object" || value === null) return JSON.stringify(value);
    if (!seen.has(value)) {
      const text = Array.isArray(value)
        ? `[${value.map(emit).join(",")}]`
        : `{${Object.entries(value)
            .filter(([key, item]) => item !== undefined && !SOURCE_ONLY_KEYS.has(key))
            .map(([key, item]) => `${JSON.stringify(key)}:${emit(item)}`)
            .join(",")}}`;
      if (!numbers.has(text)) numbers.set(text, numbers.size);
      seen.set(value, numbers.get(text) as number);
    }
    return String(~(seen.get(value) as number));
  };
  emit(data);
  return `const all = JSON.parse(${JSON.stringify(`[${[...numbers.keys()].join(",")}]`)});
const isReference = (item) => typeof item === "number" && item < 0;
for (let at = 0; at < all.length; at++) {
  const one = all[at];
  if (Array.isArray(one)) {
    if (one.some(isReference)) all[at] = one.map((item) => (isReference(item) ? all[~item] : item));
  } else for (const key in one) if (isReference(one[key])) one[key] = all[~one[key]];
}
module.exports = all.pop();
`;
}
