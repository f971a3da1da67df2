// The floor: reads the file and looks at each byte once.
import { openSync, readSync } from "node:fs";

const file = openSync(process.argv[2]);
const buffer = new Uint8Array(1 << 18);
let segments = 0;
for (let length; (length = readSync(file, buffer)) > 0;) {
  for (let at = 0; at < length; at++) if (buffer[at] === 0x7e) segments++;
}
console.log(segments);
