import { defineTree, t } from "kindtree";
import { expect, test } from "vitest";
import { edit, joiner, peers, sync } from "../support/peers";

const kinds = {
  site: { pages: t.children("page"), library: t.children("component") },
  page: {
    title: t.string().default(""),
    children: t.children("text", "heading", "instance", "group", "frame"),
  },
  group: { children: t.children("text", "instance") },
  frame: { of: t.child("instance") },
  component: {},
  instance: { of: t.ref() },
  heading: {},
  text: {},
};

/** A site of two pages, whose check must hold. "home" has 50 texts and two headings. */
function sitesWith(check) {
  const T = defineTree(kinds, { id: "id", checks: { site: (site) => check(T, site) } });
  const { site, page, component, text, heading } = T.make;
  const texts = Array.from({ length: 50 }, (_, at) => text({ id: `t${at}` }));
  const pages = [
    page({ id: "home", children: [heading({ id: "h1" }), ...texts, heading({ id: "h2" })] }),
    page({ id: "about", children: [text({ id: "last" })] }),
  ];
  const [a, b] = peers(T, site({ id: "site", pages, library: [component({ id: "logo" })] }));
  const cross = (ours, theirs) => {
    for (const change of [ours].flat()) edit(a, change);
    for (const change of [theirs].flat()) edit(b, change);
    return sync(a, b);
  };
  return { T, a, b, cross, ...T.make };
}
const linked = () => sitesWith((T, site) => T.refs(site, { dangling: true }).length === 0 || "no component");
const hidden = (one) => one.conflicts().map(({ type, id, parent }) => `${type} ${id} in ${parent}`);

test("only the node that breaks a check far above it is hidden, with the check's message", () => {
  const { T, a, b, cross, instance, component } = linked();
  const use = instance({ id: "use", of: "logo" });
  const tree = cross(
    (tree) => T.remove(tree, "logo"),
    (tree) => T.insert(tree, use, { after: "t7" }),
  );
  const issues = [{ code: "check-failed", path: [], message: expect.stringContaining("no component") }];
  const conflicts = [{ type: "check", id: "use", parent: "home", slot: "children", value: use, issues }];
  expect([T.findAll(tree, "text").length, a.conflicts()]).toEqual([51, conflicts]);
  expect(joiner(a, "shallow-snapshot").conflicts()).toEqual(conflicts);

  a.history.undo();
  expect([T.get(sync(a, b), "use"), a.conflicts()]).toEqual([use, []]);
  a.history.redo();

  edit(a, (tree) => T.insert(tree, component({ id: "logo" }), { into: [], slot: "library" }));
  expect([T.get(sync(a, b), "use"), b.conflicts()]).toEqual([undefined, conflicts]);
  edit(b, (tree) => T.insert(tree, b.conflicts()[0].value, { into: "about" }));
  expect([T.get(sync(a, b), "use"), a.conflicts()]).toEqual([use, []]);
});

test("of an inserted subtree, only the culprits go, and a parent only if it cannot do without them", () => {
  const { T, a, cross, instance, group, frame, text } = linked();
  const use = (id) => instance({ id, of: "logo" });
  const added = [
    group({ id: "g", children: [text({ id: "x" }), use("u1"), use("u2")] }),
    frame({ id: "f", of: use("u3") }),
  ];
  const tree = cross(
    (tree) => T.remove(tree, "logo"),
    (tree) => T.insert(tree, added, { into: "home" }),
  );
  expect([T.get(tree, "g").children, hidden(a).sort()]).toEqual([
    [text({ id: "x" })],
    ["check f in home", "check u1 in g", "check u2 in g"],
  ]);
});

test("where any of many nodes would do, it is one that a clashing edit touched", () => {
  const { T, a, b, cross, text } = sitesWith((T, site) => T.findAll(site, "text").length <= 53 || "too many");
  const add = (id, place) => (tree) => T.insert(tree, text({ id }), place);
  edit(a, add("earlier", { into: "about" }));
  sync(a, b);
  cross(add("x", { before: "t0" }), [
    add("y", { before: "last" }),
    (tree) => T.set(tree, "home", { title: "Home" }),
  ]);
  expect(hidden(a)).toEqual([expect.stringMatching(/^check (x in home|y in about)$/)]);
});

test("a move that breaks it hides the node that moved", () => {
  const isSmall = (T, site) => site.pages[1].children.length <= 2 || "too many";
  const { T, a, cross } = sitesWith(isSmall);
  cross(...["t3", "t4"].map((id) => (tree) => T.move(tree, id, { before: "last" })));
  expect(hidden(a)).toEqual([expect.stringMatching(/^check t[34] in about$/)]);
});

test("where removals break it, the last comes back, and nothing is hidden", () => {
  const hasHeading = (T, { pages }) =>
    pages.every((page) => page.id !== "home" || T.find(page, "heading")) || "no heading";
  const { T, a, b, cross } = sitesWith(hasHeading);
  const tree = cross(
    (tree) => T.remove(tree, "h1"),
    [(tree) => T.remove(tree, "t0"), (tree) => T.remove(tree, "h2")],
  );
  expect([T.findAll(tree, "heading").map(({ id }) => id), T.get(tree, "t0"), hidden(a)]).toEqual([
    ["h2"],
    undefined,
    [],
  ]);
  const next = edit(a, (tree) => T.insert(tree, T.make.heading({ id: "h3" }), { into: "home" }));
  expect(sync(a, b)).toBe(next);
});

test("finding the culprit among n nodes takes far fewer than n checks", () => {
  let checks = 0;
  const { T, a, cross, instance, text } = sitesWith(
    (T, site) => (checks++, T.refs(site, { dangling: true }).length === 0 || "no"),
  );
  const added = Array.from({ length: 1000 }, (_, at) =>
    at === 300 ? instance({ id: "use", of: "logo" }) : text(),
  );
  cross(
    (tree) => T.remove(tree, "logo"),
    (tree) => T.insert(tree, added, { into: "about" }),
  );
  checks = 0;
  expect([hidden(joiner(a)), checks < 200]).toEqual([["check use in about"], true]);
});
