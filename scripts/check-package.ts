// Installs the package as a user would, from its tarball and from a git URL, and tries everything that it exports.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const { devDependencies } = JSON.parse(readFileSync("package.json", "utf8")) as {
  devDependencies: Record<string, string>;
};
const scratch = mkdtempSync(join(tmpdir(), "x12kit-package-"));

function run(cwd: string, command: string, ...args: string[]): string {
  try {
    return execFileSync(command, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
  } catch (error) {
    console.error((error as { stdout?: string }).stdout);
    throw error;
  }
}

function tryInstalled(name: string, spec: string): void {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), JSON.stringify({ private: true, type: "module" }));
  run(folder, "npm", "install", "--loglevel=error", spec);
  for (const unwanted of ["vitest", "fast-check", "pg", "typescript", "esbuild"]) {
    assert(!existsSync(join(folder, "node_modules", unwanted)), `installing x12kit also installs ${unwanted}`);
  }
  cpSync("test/fixtures/consumer", folder, { recursive: true });
  copyFileSync("examples/claim.edi", join(folder, "claim.edi"));
  const command = join(folder, "node_modules/.bin/x12kit");
  assert.match(run(folder, command, "validate", "claim.edi", "claim.edi", "--jobs", "2"), /2 files: 2 valid/);
  assert.match(run(folder, command, "convert", "claim.edi", "--to", "csv", "--schema", "key-fields"), /^Id,/);
  assert.match(run(folder, command, "convert", "claim.edi", "--to", "html"), /<\/html>/);
  run(folder, process.execPath, "script.mjs");

  const tools = ["vitest", "fast-check", "typescript", "@types/node"].map((tool) => `${tool}@${devDependencies[tool]}`);
  run(folder, "npm", "install", "--loglevel=error", "--save-dev", ...tools);
  run(folder, join(folder, "node_modules/.bin/tsc"));
  run(folder, join(folder, "node_modules/.bin/vitest"), "run");
  console.log(`installed from ${name}: the command, the entry points, the types and the matchers work`);
}

try {
  const packed = run(".", "npm", "pack", "--ignore-scripts", "--loglevel=error", "--pack-destination", scratch);
  const tarball = join(scratch, packed.trim().split("\n").at(-1) as string);
  console.log(run(".", "node_modules/.bin/publint", "run", tarball, "--strict"));
  tryInstalled("tarball", tarball);
  tryInstalled("git", `git+${pathToFileURL(".").href}`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
