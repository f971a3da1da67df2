// Bundles the server's page into generated/page.cjs, so that a bundled server still has it.
import { readFileSync, writeFileSync } from "node:fs";
import { bundlePage } from "./bundle-page.js";
import { emitModule } from "./emit-module.js";

const FOLDER = "src/server/page";

const html = readFileSync(`${FOLDER}/page.html`, "utf8");
writeFileSync("generated/page.cjs", emitModule({ html, ...bundlePage(FOLDER) }));
