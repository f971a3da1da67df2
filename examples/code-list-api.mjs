// Checks a claim file's providers against NPPES and its procedures against an API of your own.
// Run: node examples/code-list-api.mjs
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { validate } from "x12kit";
import { createRegistry, httpList, nppesList } from "x12kit/codelists";

// A stand-in for both services, with made-up records: one provider is deactivated and 90656 is left out.
const providers = new Map([
  ["1528493061", { organization_name: "RIVERBEND FAMILY MEDICINE" }],
  ["1673029413", { first_name: "TOMAS", last_name: "LINDQVIST" }],
]);
const procedures = new Set(["99213", "99214", "99393", "87880", "90460"]);

function nppesReply(number) {
  if (!providers.has(number))
    return { Errors: [{ description: "CMS deactivated NPI", field: "number", number: "15" }] };
  const basic = { ...providers.get(number), status: "A", enumeration_date: "2012-04-09" };
  return { result_count: 1, results: [{ number, basic }] };
}

const server = createServer((request, response) => {
  const { pathname, searchParams } = new URL(request.url, "http://127.0.0.1");
  const reply =
    pathname === "/nppes/"
      ? nppesReply(searchParams.get("number"))
      : { covered: procedures.has(searchParams.get("code")) };
  response.writeHead(200, { "content-type": "application/json" }).end(JSON.stringify(reply));
});
await once(server.listen(0, "127.0.0.1"), "listening");
const base = `http://127.0.0.1:${server.address().port}`;

function readCoverage(body) {
  // An error must not pass for "not covered": throwing makes the source unavailable instead.
  if (typeof body.covered !== "boolean") throw new Error("the reply does not say whether the code is covered");
  return body.covered;
}

try {
  const codeLists = createRegistry()
    // With no baseUrl, nppesList asks the real registry.
    .register("537", nppesList({ baseUrl: `${base}/nppes/` }), { concurrency: 2 })
    .register("130", httpList({ url: `${base}/procedures?code={code}`, read: readCoverage }), { severity: "warning" });

  const report = await validate(readFileSync(new URL("claim.edi", import.meta.url)), { codeLists });
  for (const { line, severity, code, element, message } of report.diagnostics) {
    console.log(`line ${line}  ${severity}  ${code}  ${element}  ${message}`);
  }
} finally {
  server.close();
}
