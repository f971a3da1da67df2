// Compiles grammars/tables/ into generated/tables.cjs, so that the built-in schemas need no YAML parser to start.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { parse } from "yaml";
import { readSchemas } from "../src/convert/tables/schema/read.js";
import { emitModule } from "./emit-module.js";

const FOLDER = "grammars/tables";
const DESCRIPTIONS = "descriptions.yaml";
const read = (file: string): string => readFileSync(`${FOLDER}/${file}`, "utf8");

const schemas = readdirSync(FOLDER)
  .filter((file) => file.endsWith(".yaml") && file !== DESCRIPTIONS)
  .sort()
  .flatMap((file) => readSchemas(read(file), `x12kit/${FOLDER}/${file}`));
const descriptions: unknown = parse(read(DESCRIPTIONS), { schema: "failsafe" });
writeFileSync("generated/tables.cjs", emitModule({ schemas, descriptions }));
