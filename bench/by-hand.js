// What one would write for the benchmark's document alone: recursive, unchecked, and as fast as it gets.
const { freeze } = Object;

export function setAt(node, path, fields, at = 0) {
  if (at === path.length) return { ...node, ...fields };
  const children = [...node.children];
  children[path[at + 1]] = setAt(children[path[at + 1]], path, fields, at + 2);
  return { ...node, children };
}

export function pathTo(node, id) {
  if (node.id === id) return [];
  if (node.type !== "section") return undefined;
  for (let at = 0; at < node.children.length; at++) {
    const path = pathTo(node.children[at], id);
    if (path) return ["children", at, ...path];
  }
  return undefined;
}

export function mapTexts(node, rule) {
  if (node.type === "text") return rule(node) ?? node;
  if (node.type !== "section") return node;
  let children;
  for (let at = 0; at < node.children.length; at++) {
    const child = mapTexts(node.children[at], rule);
    if (child !== node.children[at]) (children ??= [...node.children])[at] = child;
  }
  return children ? { ...node, children } : node;
}

export function visit(node, enter) {
  enter(node);
  if (node.type === "section") for (const child of node.children) visit(child, enter);
}

export function isEqual(a, b) {
  if (a.type !== b.type || a.id !== b.id) return false;
  if (a.type === "text") return a.value === b.value && a.bold === b.bold;
  if (a.type === "image") return a.src === b.src;
  return (
    a.title === b.title &&
    a.children.length === b.children.length &&
    a.children.every((child, at) => isEqual(child, b.children[at]))
  );
}

/** V8 would put the objects of a filled literal in old space, which is four times as slow and slows the next runner. */
export function copy(node, finish = (object) => object) {
  const result = {};
  result.type = node.type;
  result.id = node.id;
  if (node.type === "image") result.src = node.src;
  else if (node.type === "text") {
    result.value = node.value;
    result.bold = node.bold;
  } else {
    const children = [...node.children];
    for (let at = 0; at < children.length; at++) children[at] = copy(children[at], finish);
    result.title = node.title;
    result.children = finish(children);
  }
  return finish(result);
}

export function weigh(node) {
  switch (node.type) {
    case "section":
      return node.title.length;
    case "text":
      return node.value.length;
    default:
      return node.src.length;
  }
}

export const size = (node) =>
  node.type === "section" ? node.children.reduce((sum, child) => sum + size(child), 1) : 1;

export function deepFreeze(value) {
  if (Array.isArray(value)) {
    for (const item of value) if (typeof item === "object" && item) deepFreeze(item);
  } else for (const key in value) if (typeof value[key] === "object" && value[key]) deepFreeze(value[key]);
  return freeze(value);
}
