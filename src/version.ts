import { createRequire } from "node:module";

/** This package's. It needs Node, so `x12kit` itself cannot import it. */
export const VERSION = (createRequire(import.meta.url)("x12kit/package.json") as { version: string }).version;
