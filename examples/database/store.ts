// A page in a table, with one row for each node.
import { changedRows, fromRows, toRows, type RowInput } from "kindtree/formats";
import type { Query } from "./database.js";
import { Pages, type Page } from "./page.js";

export async function createTable(query: Query, page: Page): Promise<void> {
  // A slot is a path here, so it is JSON too.
  await query(`
    create table nodes (
      id text primary key,
      parent text references nodes (id),
      slot jsonb,
      index text collate "C",
      data jsonb not null,
      unique (parent, slot, index)
    )`);
  await write(query, toRows(Pages, page, { ranks: true }));
}

/** The stored page, and a function that stores its next version. Others who would write wait for this transaction. */
export async function checkOut(query: Query) {
  await query("lock table nodes in exclusive mode");
  const { rows } = await query<RowInput>("select * from nodes");
  const page = fromRows(Pages, rows);
  const ranks = new Map(rows.map(({ id, index }) => [id, index]));

  async function save(next: Page): Promise<{ written: number; deleted: number }> {
    const { upsert, remove } = changedRows(Pages, page, next, { ranks: (id) => ranks.get(id) });
    await write(query, upsert);
    for (const id of remove) await query("delete from nodes where id = $1", [id]);
    return { written: upsert.length, deleted: remove.length };
  }
  return { page, save };
}

async function write(query: Query, rows: readonly RowInput[]): Promise<void> {
  // As JSON text, since `pg` would send a list as a Postgres array.
  for (const { id, parent, slot, index, data } of rows)
    await query(
      `insert into nodes values ($1, $2, $3::text::jsonb, $4, $5::text::jsonb)
       on conflict (id) do update
       set parent = excluded.parent, slot = excluded.slot, index = excluded.index, data = excluded.data`,
      [id, parent, slot && JSON.stringify(slot), index, JSON.stringify(data)],
    );
}
