// A file explorer's tree in Postgres, with one row for each node.
import type { PGlite } from "@electric-sql/pglite";
import { defineTree, t, type TreeOf } from "kindtree";
import { changedRows, fromRows, type RowInput } from "kindtree/formats";

export const Files = defineTree(
  {
    folder: { name: t.string(), items: t.children() },
    file: { name: t.string(), bytes: t.number({ min: 0, integer: true }).default(0) },
  },
  { id: "id", forest: true },
);
export type Files = TreeOf<typeof Files>;

export async function createTable(db: PGlite): Promise<void> {
  await db.exec(`
    create table nodes (
      id text primary key,
      parent text references nodes (id),
      slot text,
      index integer,
      data jsonb not null,
      -- Siblings pass through each other's places as they shift, so this must wait for the commit.
      unique nulls not distinct (parent, slot, index) deferrable initially deferred
    );
  `);
}

export async function load(db: PGlite): Promise<Files> {
  const { rows } = await db.query<RowInput>("select * from nodes");
  return fromRows(Files, rows);
}

/** Brings the table from `saved` to `next`, whole or not at all, and tells what that took. */
export async function save(db: PGlite, saved: Files, next: Files): Promise<string> {
  const { upsert, remove } = changedRows(Files, saved, next);
  await db.transaction(async (tx) => {
    for (const { id, parent, slot, index, data } of upsert) {
      await tx.query(
        `insert into nodes values ($1, $2, $3, $4, $5)
         on conflict (id) do update set parent = $2, slot = $3, index = $4, data = $5`,
        [id, parent, slot, index, data],
      );
    }
    for (const id of remove) await tx.query("delete from nodes where id = $1", [id]);
  });
  return `${upsert.length} written, ${remove.length} deleted`;
}
