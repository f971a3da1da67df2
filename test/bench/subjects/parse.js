import { readFileSync } from "node:fs";
import { parse } from "x12kit";

const doc = parse(readFileSync(process.argv[2]));
console.log(doc.valid, doc.report.segments);
