// Compiled, never run. The functions of kindtree/core, on its own tree types and on the main entry's.
import * as main from "kindtree";
import { diff, merge } from "kindtree/changes";
import * as core from "kindtree/core";
import { defineTree, describeTree, t, type Cursor, type NodeOf } from "kindtree/core";
import { arbitrary } from "kindtree/testing";
import { exactly } from "./support.js";

const Doc = defineTree(
  { page: { children: t.children("text") }, text: { value: t.string() } },
  { id: "id", aliases: { 0: "text" } },
);
type Doc = NodeOf<typeof Doc>;
type Page = NodeOf<typeof Doc, "page">;
type Text = NodeOf<typeof Doc, "text">;
const text = exactly<Text>()(core.create(Doc, 0, { value: "" }));
const page = exactly<Page>()(core.parse(Doc, 0, { root: "page" }));
const same = exactly<Page>();

// Each bound function is here too.
type Bound = Exclude<
  keyof main.AnyTreeType,
  keyof main.CoreTreeType | "~standard" | "equals" | "hash" | "thaw"
>;
null! as Bound satisfies keyof typeof core;
exactly<boolean>()(core.treeEquals(Doc, page, core.treeThaw(Doc, page)) && core.treeHash(Doc, page) > 0);
exactly<Promise<Page>>()(core.rewriteAsync(Doc, page, { text: async (node) => node }));
exactly<"~model" | "make" | "kinds" | "extend" | "without">()(null! as keyof typeof Doc);
const Rich = Doc.extend({ video: {} }).without("page");
exactly<readonly ("text" | "video")[]>()(Rich.kinds);
exactly<keyof typeof Doc>()(null! as keyof typeof Rich);

exactly<Doc>()(core.decode(Doc, core.encode(Doc, page)));
exactly<Text | undefined>()(core.get(Doc, page, "a", "text"));
exactly<Cursor<Doc> | undefined>()(core.cursor(Doc, page, "a"));
exactly<Text | undefined>()(core.find(Doc, page, "text"));
exactly<Doc[]>()(core.findAll(Doc, page, (node) => node.id));
exactly<Cursor<Doc, Text>[]>()([...core.cursors(Doc, page, "text")]);
core.walk(Doc, page, { text: (node) => exactly<Text>()(node) });
core.print(Doc, page, { since: page }) satisfies string;
const unknown: unknown = core.safeParse(Doc, 0).ok && core.has(Doc, "text");
if (core.is(Doc, unknown, "text")) exactly<Text>()(unknown);

// A table's result is named after the tree type, or taken from an annotation.
const length = core.fold<typeof Doc, number>(Doc, {
  page: (node) => node.children[0],
  text: (node) => node.value.length,
});
const words: (tree: Doc) => string = core.memoFold(Doc, {
  page: (node) => node.children[0].trim(),
  text: (node) => node.value,
});
exactly<number>()(length(page) + words(page).length);
exactly<string>()(core.method(Doc, { page: () => "", text: (node) => node.value })(page));
exactly<string>()(core.match(Doc, page, { page: () => "", text: (node) => node.value }));
// @ts-expect-error The table lacks `text`.
core.fold<typeof Doc, number>(Doc, { page: () => 0 });

same(core.produce(Doc, page, (draft) => void (core.get(Doc, draft, "a", "text")!.value = "")));
same(core.produce(Doc, (draft) => void core.remove(Doc, draft, "a"))(page));
same(core.edit(Doc, page, "a", "text", (draft) => void (draft.value = "")));
same(core.set(Doc, page, "a", "text", { value: "" }));
same(core.insert(Doc, page, text, { into: [], slot: "children" }));
same(core.move(Doc, page, "a", { before: "b" }));
same(core.remove(Doc, page, "a"));
same(
  core.removeAll(
    Doc,
    core.moveAll(Doc, page, ["a"], { into: [] }),
    core.refs(Doc, page).map(({ id }) => id),
  ),
);
same(core.replace(Doc, page, "a", (old) => [old, text]));
same(core.rewrite(Doc, page, { text: (node) => (node.value ? { ...node, value: "" } : core.REMOVE) }));
same(core.filter(Doc, core.share(Doc, page, core.duplicate(Doc, page)), "text"));
same(merge(Doc, page, page, page).tree);
diff(Doc, page, page);
arbitrary(Doc, { root: "page" }).map(same);
exactly<boolean>()(
  core.canMove(Doc, page, "a", { into: "b" }) && core.canInsert(Doc, page, text, { into: "b" }),
);
// @ts-expect-error No kind has this slot.
core.move(Doc, page, "a", { into: "b", slot: "chidlren" });
// @ts-expect-error A text has no title.
core.set(Doc, page, "a", "text", { title: "" });

const Bound = main.defineTree({ row: { children: t.children() } }, { forest: true });
exactly<NodeOf<typeof Bound>[]>()(core.insert(Bound, [], Bound.make.row(), { into: [] }));
type Item = { name: string; children?: Item[] };
const Files = describeTree<Item>()({ item: ["children"] }, { untagged: "item", forest: true });
exactly<Item[]>()(core.parse(Files, []));
exactly<number[]>()(core.fold<typeof Files, number>(Files, { item: (node) => node.children?.[0] ?? 0 })([]));

// A shape has the types of `describeTree`, but no constructors.
{
  type Item = { kind: "file"; size: number } | { kind: "folder"; children: Item[] };
  const Files = core.describeShape<Item>()({ folder: ["children"], file: [] });
  const sizes: number[] = core.findAll(Files, core.parse(Files, {}), "file").map((file) => file.size);
  // @ts-expect-error It has no `make`.
  void [sizes, Files.make];
}
