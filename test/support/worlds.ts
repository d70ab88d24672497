// The tree types of the tests, each with a validity check that owes nothing to the library.
import * as acorn from "acorn";
import { KEYS } from "eslint-visitor-keys";
import { defineTree, describeTree, t, type NodeOf } from "kindtree";
import type * as mdast from "mdast";

export const Doc = defineTree(
  {
    page: { title: t.string().default(""), children: t.children("block") },
    section: { title: t.string().default(""), children: t.children("block") },
    text: { value: t.string(), bold: t.boolean().default(false) },
    image: { src: t.string(), caption: t.child("text").optional() },
  },
  { groups: { block: ["section", "text", "image"] }, id: "id" },
);
export type Doc = NodeOf<typeof Doc>;

export const text = (id, value = id) => Doc.make.text({ id, value });
export const section = (id, ...children) => Doc.make.section({ id, children });
export const image = (id, caption?) => Doc.make.image({ id, src: `${id}.png`, caption });
export const page = (...children) => Doc.make.page({ id: "root", children });

/** root(a(a1 a2 a3) b(b1(b11)) c i(cap)) */
export const sample = () =>
  page(
    section("a", text("a1"), text("a2"), text("a3")),
    section("b", section("b1", text("b11"))),
    text("c"),
    image("i", text("cap")),
  );

/** A document's ids, nested as in the comment above. */
export function outline(node) {
  const children = node.children ?? (node.caption ? [node.caption] : []);
  return children.length ? `${node.id}(${children.map(outline).join(" ")})` : node.id;
}

export const Expr = defineTree({
  num: { value: t.number() },
  neg: { of: t.child() },
  add: { left: t.child(), right: t.child() },
  div: { left: t.child(), right: t.child() },
  call: { name: t.oneOf("min", "max"), args: t.children().min(1).max(3) },
});

/** Uses every sort of field and slot, another tag, numeric ids, and checks. */
export const Form = defineTree(
  {
    group: {
      head: t.child("label").nullable(),
      items: t.children("group", "input", "label", "pair").max(5),
      "a/b~c": t.children("label").min(2).optional(),
    },
    pair: { first: t.child("input", "pair", "group"), second: t.child("input", "pair").optional() },
    input: {
      low: t.number({ min: 0, max: 9, integer: true }),
      high: t.number({ min: 0.5, max: 9.5 }),
      tags: t.list(t.string().check((tag) => tag.length < 6, "short")).default([]),
      "x/y~": t.json().optional(),
    },
    label: { for: t.ref<number>().nullable(), also: t.list(t.ref<number>()) },
  },
  {
    tag: "type",
    id: "key",
    common: { key: t.number(), note: t.string().optional() },
    newId: (
      (next) => () =>
        next++
    )(1e6),
    checks: {
      input: ({ low, high }) => low <= high || "low is above high",
      group: ({ items }) => items.filter(({ type }) => type === "pair").length < 3 || "too many pairs",
    },
  },
);

export const Js = describeTree<acorn.AnyNode>()(KEYS, { tag: "type" });
export const Md = describeTree<mdast.Nodes>()({ _: ["children"] }, { tag: "type" });
export const parseJs = (code, options = {}) =>
  acorn.parse(code, { ecmaVersion: "latest", sourceType: "module", ...options });

const isString = (value) => typeof value === "string";
const one =
  (tag, ...kinds) =>
  (value) =>
    kinds.includes(value?.[tag]);
const many =
  (fits, min = 0, max = Infinity) =>
  (value) =>
    Array.isArray(value) && value.length >= min && value.length <= max && value.every(fits);
const or = (vacancy, fits) => (value) => value === vacancy || fits(value);
const blocks = many(one("kind", "section", "text", "image"));
const expr = one("kind", "num", "neg", "add", "div", "call");
const formCommon = { key: Number.isFinite, note: or(undefined, isString) };

export const docWorld = {
  name: "Doc",
  Type: Doc,
  tag: "kind",
  id: "id",
  slots: ["children", "caption"],
  fields: {
    page: { id: isString, title: isString, children: blocks },
    section: { id: isString, title: isString, children: blocks },
    text: { id: isString, value: isString, bold: (value) => typeof value === "boolean" },
    image: { id: isString, src: isString, caption: or(undefined, one("kind", "text")) },
  },
};

export const exprWorld = {
  name: "Expr",
  Type: Expr,
  tag: "kind",
  slots: ["of", "left", "right", "args"],
  fields: {
    num: { value: Number.isFinite },
    neg: { of: expr },
    add: { left: expr, right: expr },
    div: { left: expr, right: expr },
    call: { name: (name) => name === "min" || name === "max", args: many(expr, 1, 3) },
  },
};

export const formWorld = {
  name: "Form",
  Type: Form,
  tag: "type",
  id: "key",
  slots: ["head", "items", "a/b~c", "first", "second"],
  fields: {
    group: {
      ...formCommon,
      head: or(null, one("type", "label")),
      items: (items) =>
        many(one("type", "group", "input", "label", "pair"), 0, 5)(items) &&
        items.filter(({ type }) => type === "pair").length < 3,
      "a/b~c": or(undefined, many(one("type", "label"), 2)),
    },
    pair: {
      ...formCommon,
      first: one("type", "input", "pair", "group"),
      second: or(undefined, one("type", "input", "pair")),
    },
    input: {
      ...formCommon,
      low: (low, node) => Number.isInteger(low) && low >= 0 && low <= node.high,
      high: (high) => typeof high === "number" && high >= 0.5 && high <= 9.5,
      tags: many((tag) => isString(tag) && tag.length < 6),
      "x/y~": () => true,
    },
    label: { ...formCommon, for: or(null, Number.isFinite), also: many(Number.isFinite) },
  },
};

export const worlds = [docWorld, exprWorld, formWorld];
export const jsWorld = { name: "Js", Type: Js, tag: "type", slots: [...new Set(Object.values(KEYS).flat())] };
export const mdWorld = { name: "Md", Type: Md, tag: "type", slots: ["children"] };

/** Every node with its path, parent and level, parents first. Paths make it quadratic in the depth. */
export function placesOf(world, tree) {
  const places = [{ node: tree, path: [], level: 1 }];
  for (const { node, path, level } of places) {
    for (const slot of world.slots) {
      const add = (child, ...keys) =>
        child?.[world.tag] !== undefined &&
        places.push({ node: child, path: [...path, slot, ...keys], parent: node, level: level + 1 });
      if (Array.isArray(node[slot])) node[slot].forEach((child, index) => add(child, index));
      else add(node[slot]);
    }
  }
  return places;
}

export const nodesOf = (world, tree) => placesOf(world, tree).map(({ node }) => node);

export function isValid(world, tree) {
  const nodes = nodesOf(world, tree);
  const ids = nodes.map((node) => node[world.id]).filter((id) => id !== undefined);
  const fits = (node) => {
    const fields = world.fields[node[world.tag]];
    return (
      fields !== undefined &&
      Object.keys(node).every((key) => key === world.tag || Object.hasOwn(fields, key)) &&
      Object.entries(fields).every(([key, isRight]) => isRight(node[key], node))
    );
  };
  return new Set(ids).size === ids.length && (!world.fields || nodes.every(fits));
}
