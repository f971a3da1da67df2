// Checks the diagnoses in a claim file against a PostgreSQL table, as of each claim's date.
// Run: node examples/code-list-postgres.mjs
import { readFileSync } from "node:fs";
import { PGlite } from "@electric-sql/pglite";
import { PGLiteSocketServer } from "@electric-sql/pglite-socket";
import pg from "pg";
import { validate } from "x12kit";
import { createRegistry, sqlList } from "x12kit/codelists";

// A stand-in for your database. The rows are made up: one has ended and Z23 is left out.
const database = await PGlite.create();
await database.exec(`
  CREATE TABLE diagnoses (code text, description text, valid_from date, valid_to date);
  INSERT INTO diagnoses VALUES
    ('J020',   'Strep throat',        '2015-10-01', NULL),
    ('R509',   'Fever',               '2015-10-01', '2025-09-30'),
    ('Z00129', 'Well-child visit',    '2015-10-01', NULL),
    ('E119',   'Type 2 diabetes',     '2015-10-01', NULL),
    ('I10',    'High blood pressure', '2015-10-01', NULL)`);
const server = new PGLiteSocketServer({ db: database, host: "127.0.0.1", port: 0 });
await server.start();

const pool = new pg.Pool({
  connectionString: `postgres://postgres@${server.getServerConn()}/postgres?sslmode=disable`,
  max: 1,
});
// Without a listener, an idle connection that drops would end the process.
pool.on("error", (error) => console.error(`Lost a connection: ${error.message}`));

try {
  const diagnoses = sqlList({ query: (text, values) => pool.query(text, values), table: "diagnoses" });
  const codeLists = createRegistry().register("897", diagnoses);

  const report = await validate(readFileSync(new URL("claim.edi", import.meta.url)), { codeLists });
  for (const { line, code, element, message } of report.diagnostics) {
    console.log(`line ${line}  ${code}  ${element}  ${message}`);
  }
} finally {
  await pool.end();
  await server.stop();
  await database.close();
}
