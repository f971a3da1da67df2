// Bundles the report's script and style, and checks and compiles grammars/views/, into generated/report.cjs.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";
import { checkSchemas } from "../src/convert/tables/schema/check.js";
import { Schemas } from "../src/convert/tables/schema/schemas.js";
import { Shelf } from "../src/grammar/choose.js";
import { readViews } from "../src/report/view-definition.js";
import { emitModule } from "./emit-module.js";

const FOLDER = "grammars/views";

function bundled(file: string): string {
  const { outputFiles } = buildSync({
    entryPoints: [`src/report/page/${file}`],
    bundle: true,
    minify: true,
    write: false,
    target: "es2022",
  });
  return outputFiles.map(({ text }) => text.trim()).join("");
}

const views = readdirSync(FOLDER)
  .sort()
  .flatMap((file) => readViews(readFileSync(`${FOLDER}/${file}`, "utf8"), `x12kit/${FOLDER}/${file}`));
checkSchemas(new Schemas(views.map(({ schema }) => schema)), new Shelf([]));
writeFileSync("generated/report.cjs", emitModule({ script: bundled("main.ts"), style: bundled("style.css"), views }));
