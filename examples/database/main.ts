// Loads a tree from a database, edits it, and saves only the rows that changed.
import { PGlite } from "@electric-sql/pglite";
import { createTable, Files, load, save } from "./store.js";

const { folder, file } = Files.make;
const photos = Array.from({ length: 200 }, (_, at) => file({ id: `photo${at}`, name: `${at}.jpg` }));
const seed = [
  folder({ id: "work", name: "Work", items: [file({ id: "plan", name: "plan.md" })] }),
  folder({
    id: "old",
    name: "Old",
    items: [folder({ id: "photos", name: "Photos", items: photos }), file({ id: "junk", name: "junk.tmp" })],
  }),
];

const db = new PGlite();
await createTable(db);
console.log("First save:", await save(db, [], seed));

const loaded = await load(db);
const edited = Files.produce(loaded, (draft) => {
  Files.insert(draft, folder({ id: "home", name: "Home" }), { after: "work" });
  Files.move(draft, "photos", { into: "home" });
  Files.remove(draft, "old");
  Files.set(draft, "plan", { bytes: 512 });
});
console.log("After four edits:", await save(db, loaded, edited));

console.log(Files.print(await load(db), { maxDepth: 2 }));
await db.close();
