import { readdirSync } from "node:fs";
import { join } from "node:path";
import { fixture, ROOT } from "../support.js";

export const GUIDES = readdirSync(join(ROOT, "test/fixtures/guides")).map((file) => file.replace(".edi", ""));
export const FIXTURES = GUIDES.map(fixture);
