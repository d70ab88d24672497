// The layouts of trees as other programs store them: slots and ids at paths, wildcards, wrappers, nodes with
// no tag, scalars and forests.
import { nodesOf } from "./layout.js";
import { entrySlot, listSlot, singleSlot, wrappedSlot } from "./slots.js";

const isRecord = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

/**
 * A described tree of boxes and leaves. `slots` and `options` declare it, and `boxSlots` are the same slots
 * as the model sees them. `content` gives the fields of a box with some children.
 */
function shape({ name, slots, options = {}, boxSlots, content, ...overrides }) {
  const { forest, scalars, untagged } = options;
  const [idHolder] = Array.isArray(options.id) ? options.id : [];
  const idFields = (node, id) => (idHolder ? { [idHolder]: { ...node[idHolder], id } } : { id });
  const named = (node, id) => ({ ...node, ...idFields(node, id) });
  const kindOf = (node) => node.type ?? untagged;
  const isNode = (value) => isRecord(value) && kindOf(value) !== undefined;
  const isItem = (item) =>
    item === null || isNode(item) || (scalars && ["string", "number", "boolean"].includes(typeof item));
  const branch = (id, children) => named({ type: "box", ...content(children) }, id);

  const layout = {
    name,
    define: ({ describeTree }) =>
      describeTree({ box: slots, leaf: [] }, { tag: "type", id: "id", ...options }),
    isNode,
    idOf: (node) => (idHolder ? node[idHolder] : node).id,
    idFields,
    textFields: (_, text) => ({ text }),
    slotsOf: (holder) =>
      Array.isArray(holder) ? [listSlot(holder)] : holder.type === "box" ? boxSlots(holder) : [],
    root: (children) => (forest ? children : branch("root", children)),
    branch,
    leaf: (id) => named(untagged ? {} : { type: "leaf" }, id),
    leafKind: "leaf",
    isLeafKind: (node) => kindOf(node) === "leaf",
    isValid(tree) {
      const nodes = nodesOf(layout, tree);
      const holdsItems = (slot) =>
        Array.from(slot.items()).every((item) => isItem(item) || (slot.holdsRows && Array.isArray(item)));
      return (
        nodes.every((node) => ["box", "leaf"].includes(kindOf(node))) &&
        [tree, ...nodes].flatMap(layout.slotsOf).every(holdsItems) &&
        new Set(nodes.map(layout.idOf)).size === nodes.length
      );
    },
    damages: [(node) => (node.type = "video")],
    ...overrides,
  };
  return layout;
}

const leaf = (id) => ({ type: "leaf", id });

const plainChildren = {
  slots: ["children"],
  boxSlots: (box) => [listSlot(box, "children")],
  content: (children) => ({ children }),
};

export const shapes = [
  shape({
    name: "a forest with its slots, ids and text in props",
    slots: [["props", "items"]],
    options: { id: ["props", "id"], forest: true },
    boxSlots: (box) => [listSlot(box, "props", "items")],
    content: (items) => ({ props: { gap: 1, items } }),
    textFields: ({ props }, text) => ({ props: { ...props, text } }),
  }),

  shape({ name: "a tree with its ids in attrs", ...plainChildren, options: { id: ["attrs", "id"] } }),

  shape({
    name: "a tree with a slot for each key of a record",
    slots: [["properties", "*"]],
    boxSlots: (box) => [
      listSlot(box, "properties", "all"),
      ...["0", "1"].map((key) => ({ ...singleSlot(box, "properties", key), isWild: true })),
    ],
    content: (all) => ({ properties: { all } }),
    leaf: (id, choice) =>
      choice % 2 ? leaf(id) : { type: "box", id, properties: { 1: leaf(`${id}p`), all: [] } },
  }),

  shape({
    name: "a tree of rows",
    slots: [["rows", "*"]],
    boxSlots: (box) => [
      ...box.rows.flatMap((row, at) => (Array.isArray(row) ? [listSlot(box, "rows", at)] : [])),
      { ...entrySlot(box, "rows"), holdsRows: true },
    ],
    content: (row) => ({ rows: [row] }),
    leaf: (id, choice) =>
      choice % 2 ? leaf(id) : { type: "box", id, rows: [[], leaf(`${id}e`), [leaf(`${id}r`), null]] },
  }),

  shape({
    name: "a tree of wrapped nodes",
    slots: [
      ["args", "*", "expression"],
      ["pairs", "*", "key"],
      ["pairs", "*", "value"],
    ],
    boxSlots: (box) => [
      wrappedSlot(box, "args", "expression"),
      wrappedSlot(box, "pairs", "key", "value"),
      wrappedSlot(box, "pairs", "value", "key"),
    ],
    content: (children) => ({ args: children.map((expression) => ({ expression })), pairs: [] }),
    leaf: (id, choice) =>
      choice % 3
        ? leaf(id)
        : {
            type: "box",
            id,
            args: [],
            pairs: [{ computed: true, key: leaf(`${id}k`), value: leaf(`${id}v`) }],
          },
    decorate: (args, choice) => (choice % 4 ? (args.at(-1).spread = choice % 2 > 0) : args.push(null)),
  }),

  shape({
    name: "a forest with untagged leaves",
    ...plainChildren,
    options: { untagged: "leaf", forest: true },
  }),

  shape({
    name: "a tree with scalars",
    ...plainChildren,
    options: { scalars: true },
    decorate: (list, choice) => list.push(...["", "words", 0, false, null].slice(choice % 8).slice(0, 1)),
  }),
];
