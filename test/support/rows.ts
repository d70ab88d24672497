// Random trees of each shape, and a naive model of their rows that works from the declared paths alone.
import { isDeepStrictEqual } from "node:util";
import { clone } from "./laws";

const isObject = (value) => typeof value === "object" && value !== null;
const GONE = Symbol();

export function naiveRows({ slots, options }, tree) {
  const { tag, untagged, forest } = options;
  const idPath = [options.id].flat();
  const rows = [];

  function visit(node, parent, slot, index) {
    const data = clone(node);
    const holder = idPath.slice(0, -1).reduce((part, key) => part[key], data);
    const id = holder[idPath.at(-1)];
    rows.push({ id, parent, slot, index, data });
    const kind = node[tag] ?? (typeof untagged === "function" ? untagged(node) : untagged);

    const children = [];
    for (const declared of slots[kind] ?? slots._) {
      const follow = (part, [step, ...rest], reached) => {
        if (!isObject(part)) return;
        const isList = Array.isArray(part);
        for (const key of step !== "*" ? [step] : isList ? [...part.keys()] : Object.keys(part)) {
          const [content, path] = [part[key], [...reached, key]];
          const name = typeof declared === "string" ? declared : path;
          if (rest.length > 0) follow(content, rest, path);
          else if (Array.isArray(content)) {
            content.forEach((item, at) => isObject(item) && children.push([item, name, at]));
            const left = content.filter((item) => !isObject(item));
            if (left.length > 0 || content.length === 0 || isList) part[key] = left;
            else delete part[key];
          } else if (isObject(content)) {
            children.push([content, name, null]);
            if (isList) part[key] = GONE;
            else delete part[key];
          }
        }
        if (isList) part.splice(0, Infinity, ...part.filter((item) => item !== GONE));
      };
      follow(data, [declared].flat(), []);
    }
    delete holder[idPath.at(-1)];
    // Two paths through one list of wrappers are visited wrapper by wrapper.
    const wrapperOf = ([, name]) => (name[0] === "args" ? name[1] : -1);
    children.sort((a, b) => wrapperOf(a) - wrapperOf(b));
    for (const [child, name, at] of children) visit(child, id, name, at);
  }

  if (forest) tree.forEach((node, at) => visit(node, null, null, at));
  else visit(tree, null, null, null);
  return rows;
}

export function naiveChanges(before, after) {
  return {
    upsert: after.filter((row) => !before.some((old) => isDeepStrictEqual(old, row))),
    remove: before
      .map(({ id }) => id)
      .filter((id) => !after.some((row) => row.id === id))
      .reverse(),
  };
}

export function seededDice(seed) {
  const below = (bound) =>
    Math.floor((((seed = (Math.imul(seed, 1664525) + 1013904223) | 0) >>> 0) / 2 ** 32) * bound);
  const shuffled = (items) =>
    items
      .map((item) => [below(1e9), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);
  return { below, shuffled, pick: (items) => items[below(items.length)] };
}

/** `fields` makes those of a node that has children, from the means to fill a slot. */
function shape(name, slots, options, fields) {
  options = { tag: "type", id: "id", ...options };
  const grow = (dice) => {
    const { below, pick } = dice;
    const ids = dice.shuffled(Array.from({ length: 20 }, (_, at) => (at % 2 ? `${at}` : at)));
    const fillers = options.scalars ? [null, "", "text", 0, false] : [null];
    const many = (make) => Array.from({ length: below(4) }, make);
    const item = () => (ids.length > 0 && below(6) ? node() : pick(fillers));
    const list = () => many(item);
    const any = () => pick([item, list, list])();
    const some = (makers) =>
      Object.fromEntries(Object.entries(makers).flatMap(([key, make]) => (below(5) ? [[key, make()]] : [])));
    const node = (isLeaf = below(2)) => {
      const id = ids.pop();
      const own = isLeaf ? { n: below(2) } : fields({ item, list, any, some, many, pick });
      if (options.tag && !(isLeaf && options.untagged)) own.type = isLeaf ? "leaf" : pick(Object.keys(slots));
      const [key, inner] = [options.id].flat();
      return { ...own, [key]: inner ? { ...own[key], [inner]: id } : id };
    };
    return options.forest ? many(() => ids.length > 0 && node()).filter(Boolean) : node(false);
  };
  return { name, slots: { leaf: [], ...slots }, options, grow };
}

export const rowShapes = [
  shape("plain slots with holes", { box: ["x", "y"] }, {}, ({ some, any }) => some({ x: any, y: any })),
  shape("kinds that name one key in two ways", { a: ["x"], b: [["x"]] }, {}, ({ any }) => ({ x: any() })),
  shape(
    "a forest with slots and ids in props",
    {
      box: [
        ["props", "items"],
        ["props", "deep", "one"],
      ],
    },
    { id: ["props", "id"], forest: true },
    ({ some, list, item, pick }) => ({
      props: some({
        gap: () => pick([1, { px: 2 }]),
        items: list,
        deep: () => pick([() => some({ one: item }), () => "none"])(),
      }),
    }),
  ),
  shape("ids in attrs", { box: ["content"] }, { id: ["attrs", "id"] }, ({ some, list }) =>
    some({ attrs: () => ({ level: 1 }), content: list }),
  ),
  shape("a star over a record", { box: [["properties", "*"], "items"] }, {}, ({ some, any }) =>
    some({ properties: () => some({ 0: any, "a/b": any, ["__proto__"]: any, valueOf: any }), items: any }),
  ),
  shape("a star over a list", { box: [["rows", "*"]] }, { scalars: true }, ({ many, any }) => ({
    rows: many(any),
  })),
  shape(
    "wrappers",
    { box: ["callee", ["args", "*", "expression"], ["args", "*", "notes", "*"]] },
    {},
    ({ some, many, item, any, pick }) => {
      const wrapper = () =>
        some({ spread: () => pick([null, { at: 1 }]), expression: any, notes: () => many(any) });
      return some({ callee: item, args: () => many(() => pick([wrapper, wrapper, () => null])()) });
    },
  ),
  shape(
    "untagged leaves among scalars",
    { box: ["children"] },
    { untagged: "leaf", scalars: true, forest: true },
    ({ any }) => ({ children: any() }),
  ),
  shape(
    "kinds that only their children tell",
    { folder: ["files"], link: ["target"] },
    { tag: undefined, untagged: (node) => ("files" in node ? "folder" : "target" in node ? "link" : "leaf") },
    ({ list, item, pick }) => pick([() => ({ files: list() }), () => ({ target: item() })])(),
  ),
];
