import fc from "fast-check";
import { expect, test } from "vitest";
import { JsonBytes } from "../../src/convert/json/bytes.js";

function written(value) {
  const json = new JsonBytes();
  json.value(value);
  return new TextDecoder().decode(json.from(0));
}

test("any keys and texts are written as JSON.stringify writes them", () => {
  const text = fc.string({ unit: "binary" });
  const record = fc.dictionary(text, fc.oneof(text, fc.array(text)), { noNullPrototype: true });
  fc.assert(
    fc.property(fc.array(record), (value) => written(value) === JSON.stringify(value)),
    { seed: 12 },
  );
});

test("more keys than are remembered, in more bytes than were reserved", () => {
  const value = Object.fromEntries(Array.from({ length: 12_000 }, (_, number) => [`clé${number}`, number]));
  expect(written(value)).toBe(JSON.stringify(value));
});
