// Visits every claim with cursors, and prints how many there were and how many milliseconds the walk took.
import { readFileSync } from "node:fs";
import { parse } from "x12kit";

const doc = parse(readFileSync(process.argv[2]), { level: 2 });
const start = performance.now();
const header = doc.sequence("GS", "ST").right;
const levels = (from, code) => from.iterate("HL", null, null, code).right;
let claims = 0;
for (const subscriber of levels(header, "20").flatMap((provider) => levels(provider, "22"))) {
  for (const level of [subscriber, ...levels(subscriber, "23")]) claims += level.iterate("CLM").right.length;
}
console.log(claims, Math.round(performance.now() - start));
