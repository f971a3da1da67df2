// Writes generated/ from grammars/ and the pages' sources. Each step reads what those before it wrote.
await import("./build-syntax.js");
await import("./build-grammars.js");
await import("./build-types.js");
await import("./build-tables.js");
await import("./build-summaries.js");
await import("./build-report.js");
await import("./build-page.js");
