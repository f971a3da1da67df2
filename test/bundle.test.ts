import { build } from "esbuild";
import { describe, expect, test } from "vitest";
import { validate } from "../src/index.js";
import { noBrowser, useBrowser } from "./browser.js";
import { readText, ROOT, swap } from "./support.js";

describe.skipIf(noBrowser)("x12kit, bundled for a browser", () => {
  const newPage = useBrowser();

  test("validates and queries a file that the user picks", async () => {
    // The package's own name resolves to the built entry point. An import of `node:` would fail the bundling.
    const { outputFiles } = await build({
      stdin: { contents: 'export * from "x12kit";', resolveDir: ROOT },
      bundle: true,
      platform: "browser",
      globalName: "x12kit",
      write: false,
    });
    const text = swap(readText("examples/claim.edi"), "*268*", "*286*");
    const { page, errors, requests } = await newPage();
    await page.setContent('<input type="file">');
    await page.addScriptTag({ content: outputFiles[0].text });
    await page.locator("input").setInputFiles({ name: "a.edi", mimeType: "text/plain", buffer: Buffer.from(text) });

    const { report, total } = await page.locator("input").evaluate(async ({ files: [file] }) => ({
      report: await window.x12kit.validate(file),
      total: String((await window.x12kit.parseAsync(file)).evaluate("sum(//CLM02)")),
    }));
    expect(report.diagnostics).toMatchObject([{ code: "balance", element: "CLM02" }]);
    expect(report).toEqual(await validate(text));
    expect([total, errors, requests]).toEqual(["738.5", [], []]);
  });
});
