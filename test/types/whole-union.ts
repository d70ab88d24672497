// Compiled, never run. Each function, on a node that `make` built and on the whole union, as `parse` gives it.
import { defineTree, describeTree, REMOVE, structuredCopy, t, thaw } from "kindtree";
import type {
  At,
  Cursor,
  DescribedModel,
  Field,
  FoldTable,
  LooseModel,
  NodeOf,
  Path,
  Place,
  TreeType,
} from "kindtree";
import { applyPatch, commit, createHistory, diff, merge } from "kindtree/changes";
import type * as mdast from "mdast";
import { exactly } from "./support.js";

export const Fs = defineTree(
  {
    disk: { children: t.children("entry"), settings: t.json().optional() },
    folder: { children: t.children("entry"), labels: t.json<Record<string, string>>().optional() },
    file: {
      size: t.number(),
      preview: t.child("file").optional(),
      extra: t.unknown<ReturnType<typeof JSON.parse>>().optional(),
    },
  },
  { id: "id", groups: { entry: ["folder", "file"] }, meta: ["labels"] },
);
type Fs = NodeOf<typeof Fs>;
type Disk = NodeOf<typeof Fs, "disk">;
type Folder = NodeOf<typeof Fs, "folder">;
type File = NodeOf<typeof Fs, "file">;

const file = exactly<File>()(Fs.make.file({ size: 1 }));
const made = exactly<Disk>()(Fs.make.disk());
const parsed = exactly<Fs>()(Fs.parse(0));
exactly<Fs>()(Fs.decode("", { newIds: true }));
exactly<Folder | File>()(Fs.parse(0, { root: "entry" }));
const result = Fs.safeParse(0);
if (result.ok) exactly<Fs>()(result.value);

// test/types.test.ts compiles this file a second time, with `parsed` in the place of `made` on the next line.
const tree = made;
const same = exactly<typeof tree>();
exactly<Fs | undefined>()(Fs.get(tree, "a"));
exactly<File | undefined>()(Fs.get(tree, "a", "file"));
exactly<Cursor<Fs> | undefined>()(Fs.cursor(tree, file));
exactly<File | undefined>()(Fs.find(tree, "file"));
exactly<Fs | undefined>()(Fs.find(tree, (_, cursor) => cursor.depth));
exactly<(Folder | File)[]>()(Fs.findAll(tree, "entry"));
exactly<File[]>()(Fs.findAll(tree, (node): node is File => node.kind === "file"));
exactly<Cursor<Fs, File>[]>()([...Fs.cursors(tree, "file")]);
Fs.walk(tree, { file: (node) => exactly<File>()(node) }, (node) => exactly<Fs>()(node));
exactly<string>()(Fs.print(tree, { since: tree }) + Fs.encode(tree));
exactly<number>()(Fs.match(tree, { disk: () => 0, entry: ({ id }) => id.length }));
exactly<number>()(Fs.method<number>({ _: () => 0 })(tree));
exactly<number>()(Fs.fold<number>({ file: (node) => node.preview ?? 0, _: () => 0 })(tree));
exactly<number>()(Fs.memoFold<number>({ folder: (node) => node.children[0], _: () => 0 })(tree));

same(
  Fs.produce(tree, (draft) => {
    Fs.move(draft, "a", { into: "b" });
    Fs.get(draft, "a", "file")!.size = 1;
    Fs.findAll(draft, "file")[0].size = 1;
    if ("children" in draft) draft.children.push(file);
  }),
);
same(Fs.produce((draft) => void Fs.remove(draft, "a"))(tree));
same(structuredCopy(tree, (draft) => void ("children" in draft && draft.children.pop())));
same(Fs.edit(tree, "a", (draft) => void (draft.kind === "file" && draft.size++)));
same(Fs.edit(tree, "a", "folder", (draft) => void draft.children.push(file)));
same(Fs.set(tree, "a", { size: 1 }));
same(Fs.set(tree, "a", "file", { size: 1 }));
same(Fs.insert(tree, [file], { after: "a" }));
same(Fs.remove(tree, ["children", 0]));
same(Fs.move(tree, "a", { into: "b", slot: "preview" }));
same(Fs.duplicate(tree));
exactly<(typeof tree)[]>()(Fs.duplicate([tree, tree]));
same(Fs.removeAll(tree, ["a", file, ["children", 0]]));
same(Fs.moveAll(tree, Fs.findAll(tree, "file"), { into: "b", slot: "children" }));
exactly<boolean>()(Fs.canMoveAll(tree, [...Fs.cursors(tree)], { after: "b" }));
exactly<{ readonly cursor: Cursor<Fs>; readonly field: string; readonly id: string }[]>()(
  Fs.refs(tree, { to: file, dangling: false }),
);
same(Fs.filter(tree, "file", { descendants: true }));
same(Fs.filter(tree, "file"));
same(Fs.share(parsed, tree));
exactly<boolean>()(Fs.canMove(tree, "a", { into: "b" }) && Fs.canInsert(tree, file, { into: "b" }));
// No slot holds a disk, whatever a JSON field may hold, so it stays the root.
same(Fs.replace(tree, "a", (node) => [node, file]));
same(Fs.rewrite(tree, { file: () => REMOVE }));
same(applyPatch(Fs, tree, diff(Fs, tree, tree)));
same(merge(Fs, tree, tree, tree).tree);
same(commit(createHistory(tree), tree).present);
thaw(tree).id = "";
Fs.thaw(tree).id = "";
exactly<Promise<typeof tree>>()(Fs.rewriteAsync(tree, async (node) => node, { concurrency: 1 }));
exactly<boolean>()(Fs.equals(tree, parsed) && Fs.hash(tree) > 0);
exactly<(Disk | File)[]>()(Fs.findAll(tree, ["disk", "file"]));
same(Fs.filter(tree, ["disk", "entry"]));
exactly<Folder | undefined>()(Fs.cursor(tree, "a")?.closest("folder")?.node);
// @ts-expect-error Outside a recipe, a node is readonly.
Fs.get(tree, "a", "file")!.size = 1;

exactly<Fs>()(Fs.rewrite(file, {}));
exactly<Disk>()(["a", "b"].reduce(Fs.remove, made));

// @ts-expect-error No kind has this field.
defineTree({ file: { line: t.number() } }, { meta: ["lien"] });

defineTree(
  { file: { text: t.string() } },
  { common: { props: t.json() }, mergeBy: { text: "text", props: "key" } },
);
describeTree<mdast.Nodes>()({ _: ["children"] }, { tag: "type", mergeBy: { value: "text" } });
// @ts-expect-error No kind has this field.
defineTree({ file: { text: t.string() } }, { mergeBy: { txet: "text" } });
// @ts-expect-error There is no such way to merge.
describeTree({ _: [] }, { mergeBy: { text: "line" } });

// Only a literal slot is checked.
declare const slot: string;
declare const place: Place<Fs>;
declare const at: At<Fs>;
declare const path: Path;
Fs.move(parsed, at, place);
Fs.move(parsed, at, { into: at, slot });
Fs.move(parsed, at, { into: at, slot: `${slot}s` as const });
Fs.move(parsed, at, { into: at, slot: Fs.cursor(parsed, at)?.slot });
Fs.move<Fs>(parsed, at, { into: at, slot });
// @ts-expect-error No kind has this slot.
Fs.move(parsed, at, { into: at, slot: "chidlren" });
// @ts-expect-error No kind has this slot.
Fs.moveAll(parsed, [at], { into: at, slot: "chidlren" });
// @ts-expect-error A field is no slot.
Fs.canInsert(parsed, file, { into: at, slot: "size" });
// @ts-expect-error No slot of a defined tree is a path.
Fs.insert(parsed, file, { into: at, slot: path });
// @ts-expect-error A list is a tree only in a forest.
Fs.walk([file], () => {});

// A kind that is a type parameter keeps its bound.
export const sizeAt = <Kind extends "file">(kind: Kind): number | undefined =>
  Fs.get(parsed, "a", kind)?.size;
export const moved = <Tree extends Fs>(tree: Tree): Tree => Fs.move(tree, "a", { into: "b" });
export const allOf = <Kind extends "file" | "entry">(kind: Kind): Fs[] => Fs.findAll(parsed, kind);

// A tree type can be annotated without its slots.
export const Md: TreeType<
  DescribedModel<mdast.Nodes, "type", {}, never>,
  mdast.Nodes
> = describeTree<mdast.Nodes>()({ _: ["children"] }, { tag: "type" });
export const Loose: TreeType<LooseModel<"type">> = describeTree({ _: ["children"] }, { tag: "type" });

// A loose tree type takes nodes whose type is an interface.
declare const root: mdast.Root;
exactly<mdast.Root>()(Loose.insert(root, root.children, { into: [], slot: "anything" }));
Loose.insert(root, { type: "text", value: "" }, { into: [] });
exactly<unknown>()(Loose.findAll(root, "text")[0].value);
Loose.fold<number>({ _: () => 0 })(root);
diff(Loose, root, root);
// @ts-expect-error It has no tag.
Loose.walk({ children: [] }, () => {});

// Two tree types stay apart, though their kinds have the same names and their hovers read the same.
const [Numbers, Words] = [treeOf(t.number()), treeOf(t.string())];
// @ts-expect-error Its value is a number.
Words.make.fork({ items: [Numbers.make.leaf({ value: 1 })] });
// @ts-expect-error Its leaves hold numbers.
Words.walk(Numbers.make.fork(), () => {});

// A field's type can be inferred from a node.
function treeOf<Value>(value: Field<Value>) {
  return defineTree({ leaf: { value }, fork: { items: t.children() } });
}
declare function valueOf<Value>(leaf: NodeOf<ReturnType<typeof treeOf<Value>>, "leaf">): Value;
exactly<number>()(valueOf(Numbers.make.leaf({ value: 1 })));

// Nodes are compared by their fields, whichever tree type made them.
const Other = defineTree({ leaf: { value: t.number().default(0) }, twig: {} }, { groups: { any: ["twig"] } });
Numbers.make.fork({ items: [Other.make.leaf()] });

// Tables and tree types can be compared with each other.
export const folds = [Fs.method, Fs.fold, Fs.memoFold];
declare const table: FoldTable<(typeof Fs)["~model"], number, []>;
exactly<number>()(Fs.fold(table)(parsed));
export const types = [Fs, Fs.extend({ link: {} }), Fs.without("disk"), Md, Loose];
