import { createReadStream } from "node:fs";
import { X12parser } from "x12-parser";

let segments = 0;
createReadStream(process.argv[2])
  .pipe(new X12parser())
  .on("data", () => segments++)
  .on("end", () => console.log(segments));
