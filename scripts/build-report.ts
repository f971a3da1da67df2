// Bundles the report's script and style, and checks and compiles grammars/views/, into generated/report.cjs.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { checkSchemas } from "../src/convert/tables/schema/check.js";
import { Schemas } from "../src/convert/tables/schema/schemas.js";
import { Shelf } from "../src/grammar/choose.js";
import { readViews } from "../src/report/view-definition.js";
import { bundlePage } from "./bundle-page.js";
import { emitModule } from "./emit-module.js";

const FOLDER = "grammars/views";

const views = readdirSync(FOLDER)
  .sort()
  .flatMap((file) => readViews(readFileSync(`${FOLDER}/${file}`, "utf8"), `x12kit/${FOLDER}/${file}`));
checkSchemas(new Schemas(views.map(({ schema }) => schema)), new Shelf([]));
writeFileSync("generated/report.cjs", emitModule({ ...bundlePage("src/report/page"), views }));
