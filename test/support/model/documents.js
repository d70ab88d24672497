// The layouts of a document with a tag, an id and its children under plain keys.
import { nodesOf } from "./layout.js";
import { listSlot, singleSlot } from "./slots.js";

const isString = (value) => typeof value === "string";
const isNode = (value) => typeof value === "object" && value !== null && isString(value.kind);
const listOfAll = (fits) => (value) => Array.isArray(value) && Array.from(value).every(fits);
const blocks = listOfAll((item) => ["section", "text", "image"].includes(item?.kind));

const FIELDS = {
  page: { title: isString, children: blocks },
  section: { title: isString, children: blocks },
  text: { value: isString, bold: (value) => typeof value === "boolean", marks: () => true },
  image: { src: isString, caption: (value) => value === undefined || value?.kind === "text" },
};
const TEXT_FIELD = { page: "title", section: "title", text: "value", image: "src" };

const text = (id) => ({ kind: "text", id, value: "", bold: false });

const document = {
  isNode,
  idOf: ({ id }) => id,
  idFields: (_, id) => ({ id }),
  textFields: ({ kind }, value) => ({ [TEXT_FIELD[kind] ?? "title"]: value }),
  root: (children) => ({ kind: "page", id: "root", title: "", children }),
  branch: (id, children) => ({ kind: "section", id, title: "", children }),
  leaf: (id, choice) =>
    [
      text(id),
      { kind: "image", id, src: "" },
      text(id),
      { kind: "image", id, src: "", caption: text(`${id}c`) },
      { ...text(id), marks: new Map([["seen", new Set([0])]]) },
    ][choice % 5],
  leafKind: "text",
  isLeafKind: ({ kind }) => kind === "text",
};

const slotsWith = (isLoose) => (node) => {
  if (Array.isArray(node)) return [listSlot(node)];
  if (node.kind === "image") return [{ ...singleSlot(node, "caption"), isLoose }];
  return Array.isArray(node.children) ? [listSlot(node, "children")] : [];
};

function allFit(layout, tree, fits) {
  const nodes = nodesOf(layout, tree);
  return (
    listOfAll(isNode)(Array.isArray(tree) ? tree : [tree]) &&
    nodes.every(fits) &&
    new Set(nodes.map(layout.idOf)).size === nodes.length
  );
}

export const defined = {
  ...document,
  name: "a defined tree",
  define: ({ defineTree, t }, options) =>
    defineTree(
      {
        page: { title: t.string().default(""), children: t.children("block") },
        section: { title: t.string().default(""), children: t.children("block") },
        text: { value: t.string(), bold: t.boolean().default(false), marks: t.unknown().optional() },
        image: { src: t.string(), caption: t.child("text").optional() },
      },
      { groups: { block: ["section", "text", "image"] }, id: "id", ...options },
    ),
  slotsOf: slotsWith(false),
  isValid: (tree) =>
    allFit(defined, tree, ({ kind, id, ...fields }) => {
      const rules = FIELDS[kind];
      return (
        rules !== undefined &&
        isString(id) &&
        Object.keys(fields).every((key) => key in rules) &&
        Object.entries(rules).every(([key, fits]) => fits(fields[key]))
      );
    }),
  damages: [
    (node) => (node[TEXT_FIELD[node.kind] ?? "title"] = 5),
    (node) => (node[TEXT_FIELD[node.kind] ?? "title"] = null),
    (node) => (node.colour = "red"),
    (node) => (node.kind = "video"),
    (node) => node.kind === "section" && (node.kind = "page"),
    (node) => node.kind === "text" && delete node.value,
    (node) => node.kind === "image" && (node.caption = document.branch(`${node.id}!`, [])),
    (node) => node.children?.push(null),
  ],
};

export const definedForest = {
  ...defined,
  name: "a defined forest",
  define: (kindtree) => defined.define(kindtree, { forest: true }),
  root: (children) => children,
};

export const described = {
  ...document,
  name: "a described tree",
  define: ({ describeTree }) =>
    describeTree({ page: ["children"], section: ["children"], text: [], image: ["caption"] }, { id: "id" }),
  slotsOf: slotsWith(true),
  isValid: (tree) =>
    allFit(
      described,
      tree,
      ({ kind, children = [] }) =>
        kind in FIELDS && listOfAll((item) => item === null || isNode(item))(children),
    ),
  damages: [(node) => (node.kind = "video"), (node) => node.children?.push({ id: "untagged" })],
};
