// Two people edit one page through a server that keeps it in Postgres. Give a postgres:// URL to use your own.
import { Client } from "./client.js";
import { openDatabase } from "./database.js";
import { Pages, text, type Page } from "./page.js";
import { serve } from "./server.js";
import { createTable } from "./store.js";

const photos = Array.from({ length: 200 }, (_, at) => text(`photo${at}`, `Photo ${at}`));
const seed: Page = {
  type: "page",
  props: {
    id: "page",
    content: [
      text("title", "Our trip"),
      { type: "columns", props: { id: "gallery", left: photos, right: [] } },
    ],
  },
};

const db = await openDatabase(process.argv[2]);
await db.transaction((query) => createTable(query, seed));
const server = await serve(db);
try {
  const [first, second] = [await Client.open(server.url), await Client.open(server.url)];
  const sync = async (client: Client, what: string) => {
    const { written, deleted, conflicts } = await client.sync();
    const [title, photo] = Pages.findAll(client.page, "text").map(({ props }) => props.text);
    console.log(`${what}: ${written} written, ${deleted} deleted, ${conflicts.length} conflicts`);
    console.log(`  ${title} | ${photo}`);
  };
  const retitle = (title: string) => (page: Page) => Pages.replace(page, "title", text("title", title));

  first.edit((page) => Pages.move(page, "photo199", { before: "photo0" }));
  await sync(first, "The first moves a photo");
  first.edit(retitle("Our long trip"));
  await sync(first, "The first adds a word");
  second.edit(retitle("Our trip north"));
  await sync(second, "The second, who has seen neither, adds another");
  await first.sync();
  first.undo();
  await sync(first, "The first undoes");
  second.undo();
  await sync(second, "The second undoes");
} finally {
  server.close();
  await db.close();
}
