// Postgres, in this process (PGlite) or at a URL (pg).
import { randomUUID } from "node:crypto";

export type Query = <Row>(sql: string, values?: unknown[]) => Promise<{ rows: Row[] }>;

export interface Database {
  transaction<R>(work: (query: Query) => Promise<R>): Promise<R>;
  close(): Promise<void>;
}

/** An empty database. At a URL that is a new schema, which `close` drops. */
export async function openDatabase(url?: string): Promise<Database> {
  if (!url) {
    const { PGlite } = await import("@electric-sql/pglite");
    const db = new PGlite();
    return {
      transaction: (work) => db.transaction((tx) => work((sql, values) => tx.query(sql, values))),
      close: () => db.close(),
    };
  }
  const { default: pg } = await import("pg");
  const schema = `example_${randomUUID().replaceAll("-", "")}`;
  const pool = new pg.Pool({ connectionString: url, options: `-c search_path=${schema}` });
  await pool.query(`create schema ${schema}`);
  return {
    async transaction(work) {
      const client = await pool.connect();
      try {
        await client.query("begin");
        const result = await work((sql, values) => client.query<never>(sql, values));
        await client.query("commit");
        return result;
      } catch (error) {
        await client.query("rollback");
        throw error;
      } finally {
        client.release();
      }
    },
    async close() {
      await pool.query(`drop schema ${schema} cascade`);
      await pool.end();
    },
  };
}
