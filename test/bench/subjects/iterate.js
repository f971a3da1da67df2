// Visits every claim with cursors, and prints how many there were and how many milliseconds the walk took.
import { readFileSync } from "node:fs";
import { parse } from "x12kit";

const doc = parse(readFileSync(process.argv[2]), { level: 2 });
const start = performance.now();
const header = doc.sequence("GS", "ST").right;
let claims = 0;
for (const provider of header.iterate("HL", null, null, "20").right) {
  for (const level of provider.loop.select("2000B")) {
    for (const holder of [level, ...level.select("2000C")])
      if (holder.get("2300")) claims += holder.iterate("CLM").right.length;
  }
}
console.log(claims, Math.round(performance.now() - start));
