const SOURCE_ONLY_KEYS = new Set(["location", "offset"]);

/** Writes plain data as a CommonJS module in which equal objects and arrays are one shared constant. */
export function emitModule(data: unknown): string {
  const names = new Map<string, string>();
  const seen = new Map<object, string>();
  const emit = (value: unknown): string => {
    if (typeof value === "number") return String(value);
    if (typeof value !== "object" || value === null) return JSON.stringify(value);
    if (!seen.has(value)) {
      const text = Array.isArray(value)
        ? `[${value.map(emit).join(",")}]`
        : `{${Object.entries(value)
            .filter(([key, item]) => item !== undefined && !SOURCE_ONLY_KEYS.has(key))
            .map(([key, item]) => `${/^[a-z]\w*$/i.test(key) ? key : JSON.stringify(key)}:${emit(item)}`)
            .join(",")}}`;
      if (!names.has(text)) names.set(text, `_${names.size.toString(36)}`);
      seen.set(value, names.get(text) as string);
    }
    return seen.get(value) as string;
  };
  const root = emit(data);
  return `${[...names].map(([text, name]) => `const ${name}=${text};\n`).join("")}module.exports=${root};\n`;
}
