import { PGlite } from "@electric-sql/pglite";
import { PGLiteSocketServer } from "@electric-sql/pglite-socket";
import pg from "pg";

/** PostgreSQL on a loopback socket, which can be stopped and started again on the same port. */
export async function startPostgres(setup: string) {
  const db = await PGlite.create();
  await db.exec(setup);
  const listen = async (port: number) => {
    const started = new PGLiteSocketServer({ db, host: "127.0.0.1", port, maxConnections: 8 });
    await started.start();
    return started;
  };
  let server = await listen(0);
  const port = Number(server.getServerConn().split(":")[1]);
  const pool = new pg.Pool({ host: "127.0.0.1", port, user: "postgres", database: "postgres", ssl: false, max: 1 });
  // A pool reports an idle connection that drops as an event, which would end the process.
  pool.on("error", () => undefined);
  return {
    pool,
    stop: () => server.stop(),
    restart: async () => void (server = await listen(port)),
    async close() {
      await pool.end();
      await server.stop();
      await db.close();
    },
  };
}
