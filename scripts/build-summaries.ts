// Compiles grammars/summaries.yaml into generated/summaries.cjs, so that a conversion needs no YAML parser.
import { readFileSync, writeFileSync } from "node:fs";
import { parse } from "yaml";
import { emitModule } from "./emit-module.js";

const summaries: unknown = parse(readFileSync("grammars/summaries.yaml", "utf8"), { schema: "failsafe" });
writeFileSync("generated/summaries.cjs", emitModule(summaries));
