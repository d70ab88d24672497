// Merges without ids: what both sides did alike, small nodes that keep their place, and runs of inserts.
import { generate } from "astring";
import { KEYS } from "eslint-visitor-keys";
import { describeTree } from "kindtree";
import { merge } from "kindtree/changes";
import { describe, expect, test } from "vitest";
import { fails } from "../../support/laws";
import { page, Doc, outline, parseJs, text } from "../../support/worlds";

const Js = describeTree(KEYS, { tag: "type", meta: ["start", "end"] });

/** The printed result, and the type of each conflict. */
function merged(sources, options?) {
  const { tree, conflicts } = merge(Js, ...sources.map((code) => parseJs(code)), options);
  return [generate(tree), ...new Set(conflicts.map(({ type }) => type))];
}
const printed = (code) => generate(parseJs(code));

test.each([
  [
    "both drop one of two equal calls",
    "{ f(k); g(); f(k); } n = 1;",
    "{ g(); f(k); } n = 1; a();",
    "{ g(); f(k); } n = 2;",
    "{ g(); f(k); } n = 2; a();",
  ],
  [
    "both lengthen a chain",
    "if (a || b) go(); n = 1; m = 1;",
    "if (a || b || c) go(); n = 2; m = 1;",
    "if (a || b || c) go(); n = 1; m = 2;",
    "if (a || b || c) go(); n = 2; m = 2;",
  ],
  [
    "both add a call, and one drops the line before",
    "a(); let x; z();",
    "a(); let x; pay(c); z();",
    "a(); pay(c); z();",
    "a(); pay(c); z();",
  ],
  [
    "both add a call, and one drops its like elsewhere",
    "f(o.p); g();",
    "f(o.p); g(); h(o.p);",
    "f(); g(); h(o.p);",
    "f(); g(); h(o.p);",
  ],
  [
    "both remove a call, and one adds its like elsewhere",
    "{ log(a.b, 1); f(); } { g(); } x = 1;",
    "{ f(); } { g(); } x = 2;",
    "{ f(); } { g(); log(a.b, 1); } x = 1;",
    "{ f(); } { g(); log(a.b, 1); } x = 2;",
  ],
  [
    "both move a function, and one edits it",
    "function f() { a(1); } x; y;",
    "x; y; function f() { a(1); }",
    "x; y; function f() { a(2); }",
    "x; y; function f() { a(2); }",
  ],
  [
    "both turn a function into an arrow, and one fills it",
    "f(v, function () {});",
    "f(v, () => {});",
    "f(v, () => { g(); });",
    "f(v, () => { g(); });",
  ],
  ["each gives another argument one value", "f(0, 1);", "f(null, 1);", "f(0, null);", "f(null, null);"],
  [
    "one repeats a call, and the other adds before it",
    "a(); x();",
    "a(); x(); x();",
    "a(); y(); x();",
    "a(); y(); x(); x();",
  ],
  [
    "a run starts a list that is reordered",
    "a(1); b(2);",
    "b(2); a(1);",
    "let s; a(1); b(2);",
    "let s; b(2); a(1);",
  ],
  [
    "a run ends a list that is reordered",
    "a(1); b(2);",
    "b(2); a(1);",
    "a(1); b(2); let s;",
    "b(2); a(1); let s;",
  ],
  [
    "a run's neighbours move together",
    "a(1); b(2); z;",
    "if (t) { a(1); b(2); } z;",
    "a(1); let s; b(2); z;",
    "if (t) { a(1); let s; b(2); } z;",
  ],
  [
    "one of a run's neighbours leaves the list",
    "a(1); b(2); { z; }",
    "a(1); { z; b(2); }",
    "a(1); let s; b(2); { z; }",
    "a(1); let s; { z; b(2); }",
  ],
  [
    "a run comes before a node that is replaced",
    "a(); b();",
    "a(); if (t) u;",
    "a(); let s; b();",
    "a(); let s; if (t) u;",
  ],
  [
    "a run follows a node that its side rewrote",
    "x = 1; z;",
    "x = f(); let p; z;",
    "x = 1; let q; z;",
    "x = f(); let p; let q; z;",
  ],
  [
    "both repeat a call, beside other changes",
    "a(); x(); b();",
    "a(); x(); x(); b(1);",
    "n(); a(); x(); x(); b();",
    "n(); a(); x(); x(); b(1);",
  ],
  ["one run holds the other", "a; z;", "a; let x; z;", "a; p(); let x; q(); z;", "a; p(); let x; q(); z;"],
])("%s", (_, base, ours, theirs, result) => {
  expect(merged([base, ours, theirs])).toEqual([printed(result)]);
  expect(merged([base, theirs, ours])).toEqual([printed(result)]);
});

test.each([
  ["field", "a value changes, and its like appears elsewhere", "n = 3; f();", "n = 5; f();", "n = 9; f(3);"],
  [
    "move",
    "a run's neighbours are reordered",
    "a(1); b(2); c(3); d(4);",
    "a(1); c(3); d(4); b(2);",
    "a(1); let s; b(2); c(3); d(4);",
  ],
  [
    "move",
    "a run's neighbours are both replaced",
    "a; f(1); g(2); z;",
    "a; let p; let q; z;",
    "a; f(1); if (s) t; g(2); z;",
  ],
  ["remove", "one statement is replaced in two ways", "a; f(); z;", "a; let p; z;", "a; if (q) r; z;"],
])("a %s conflict: %s", (type, _, base, ours, theirs) => {
  expect(merged([base, ours, theirs]).slice(1)).toEqual([type]);
  expect(merged([base, theirs, ours]).slice(1)).toEqual([type]);
});

test.each([
  ["one side inserts what the other turns its neighbour into", "a(); b();", "n(); b();", "a(); n(); b();"],
  ["both repeat a call, and one drops the next", "a(); b(); c();", "a(); a(); b(); c();", "a(); a(); c();"],
  [
    "a function is copied and then edited",
    "function f() { s(); e(1); }",
    "function g() { s(); e(1); } function f() { s(); e(2); }",
    "function f() { s(); p(); e(1); }",
  ],
  [
    "a callback is copied and then edited",
    "it('a', () => { s(); e(1); });",
    "it('b', () => { s(); e(1); }); it('a', () => { s(); e(2); });",
    "it('a', () => { s(); p(); e(1); });",
  ],
  [
    "a declaration goes, and its like comes elsewhere",
    "let a = 1; let b = 1;",
    "let b = 1; let c = 1;",
    "let a = 2; let b = 1;",
  ],
  ["one text is joined to either neighbour", "`a${b}c${d}e`;", "`ac${d}e`;", "`a${b}ce`;"],
  ["a run's neighbours are both removed", "s; a(); b(); z;", "s; z;", "s; a(); n(); b(); z;"],
])("a guess is a conflict: %s", (_, base, ours, theirs) => {
  for (const sides of [
    [ours, theirs],
    [theirs, ours],
  ]) {
    const [code, ...types] = merged([base, ...sides]);
    expect(types).toHaveLength(1);
    if (sides[0] === ours) expect(code).toBe(printed(ours));
  }
});

test.each([
  [
    "a small value under another key",
    { a: { type: "string" } },
    { b: { type: "string" } },
    { a: { type: "string", format: "email" } },
  ],
  [
    "a key whose value keeps none of its properties",
    { a: { properties: { x: {} } } },
    { a: { $ref: "A" }, A: { properties: { x: {} } } },
    { a: { properties: { x: {}, y: {} } } },
  ],
])("%s does not get the other side's edit", (_, ...versions) => {
  const Schema = describeTree({ schema: [["properties", "*"]] }, { untagged: "schema" });
  const [base, ours, theirs] = versions.map((properties) => ({ properties }));
  expect(merge(Schema, base, ours, theirs)).toMatchObject({ conflicts: [{ type: "remove" }] });
  expect(merge(Schema, base, ours, theirs).tree).toEqual(ours);
  expect(merge(Schema, base, theirs, ours).conflicts).toMatchObject([{ type: "remove" }]);
});

test("two runs at one place share only their ends", () => {
  const run = (...sides) => merged(["a; z;", ...sides.map((code) => `a; ${code} z;`)]);
  expect(run("p; m; q;", "r; m; s;")).toEqual([printed("a; p; m; q; r; m; s; z;")]);
  expect(run("h; p; t;", "h; r; t;")).toEqual([printed("a; h; p; r; t; z;")]);
});

test("a conflict leaves no single slot empty", () => {
  const sources = ["u.v.off(e).end(e);", "u.v.end(e);", "u.v.end(e); if (e.s) { u.v.off(e); }"];
  for (const resolve of [undefined, () => "theirs"])
    for (const versions of [sources, [sources[0], sources[2], sources[1]]])
      expect(merged(versions, { resolve })[0]).toContain("u.v.end(e);");
});

test('a key under a "*" is as good as an id', () => {
  const Schema = describeTree({ schema: [["properties", "*"], "anyOf"] }, { untagged: "schema" });
  const address = (more?) => ({
    type: "object",
    properties: { a: { type: "string" }, b: { type: "number" }, c: {} },
    ...more,
  });
  for (const wrap of [(properties) => ({ properties }), (properties) => ({ anyOf: [{ properties }] })]) {
    const versions = [
      { home: address() },
      { home: address({ title: "Home" }), work: address() },
      { home: address({ max: 1 }) },
    ];
    expect(merge(Schema, ...versions.map(wrap))).toEqual({
      tree: wrap({ home: address({ title: "Home", max: 1 }), work: address() }),
      conflicts: [],
    });
  }
});

describe('with inserts: "conflict"', () => {
  const inserts = "conflict";

  test("different inserts at one place conflict, and only the winner's stay", () => {
    const sources = ["a; z;", "a; s; p; q; z;", "a; s; r; z;"];
    expect(merged(sources, { inserts })).toEqual([printed(sources[1]), "insert"]);
    expect(merged(sources, { inserts, resolve: () => "theirs" })).toEqual([printed(sources[2]), "insert"]);
  });

  test("the same insert, one more beside it, and inserts at two places do not", () => {
    expect(merged(["a; z;", "p; a; s; z;", "a; s; r; z; q;"], { inserts })).toEqual([
      printed("p; a; s; r; z; q;"),
    ]);
  });

  test("it holds for nodes with ids too", () => {
    const [base, ours, theirs] = [[], ["m"], ["n"]].map((ids) =>
      page(text("a"), ...ids.map((id) => text(id))),
    );
    const { tree, conflicts } = merge(Doc, base, ours, theirs, { inserts });
    expect(outline(tree)).toBe("root(a m)");
    expect(conflicts).toMatchObject([
      { type: "insert", id: "root", ours: [{ id: "m" }], theirs: [{ id: "n" }] },
    ]);
  });

  test("another value is refused", () => {
    fails(
      () => merge(Doc, page(), page(), page(), { inserts: "ours" }),
      "bad-argument",
      /"both" or "conflict"/,
    );
  });
});
