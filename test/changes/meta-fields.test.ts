// diff, merge, share and packed histories on trees with source positions and other meta.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { generate as print } from "@babel/generator";
import { parse as parseBabel } from "@babel/parser";
import { VISITOR_KEYS } from "@babel/types";
import { generate } from "astring";
import { KEYS } from "eslint-visitor-keys";
import { defineTree, describeTree, t } from "kindtree";
import { applyPatch, commit, createHistory, diff, merge, packHistory, unpackHistory } from "kindtree/changes";
import { describe, expect, test } from "vitest";
import { dice, edited, Notes, outlineOf } from "../support/notes";
import { scaled, SEED } from "../support/samples";
import { parseJs } from "../support/worlds";

const code = readFileSync(createRequire(import.meta.url).resolve("acorn"), "utf8");

describe.each([
  {
    name: "acorn",
    Type: describeTree(KEYS, { tag: "type", meta: ["start", "end", "loc"] }),
    read: (source) => parseJs(source, { locations: true }),
    write: generate,
  },
  {
    name: "Babel",
    Type: describeTree(VISITOR_KEYS, { tag: "type", meta: ["start", "end", "loc", "extra"] }),
    read: (source) => parseBabel(source),
    write: (ast) => print(ast, { compact: true }).code,
  },
])("a real file of over 200 kB, by $name", ({ Type, read, write }) => {
  const insert = (source) => source.replace("this.next();", "this.next(); inserted(1);");
  const rename = (source) => source.replace("exports.tokenizer = tokenizer;", "exports.renamed = tokenizer;");
  const base = Type.parse(read(code));
  const ours = read(insert(code));

  test("one inserted statement is one op, with no positions", () => {
    expect(code.length).toBeGreaterThan(200_000);
    const patch = diff(Type, base, ours);
    expect(patch).toMatchObject([{ op: "add", value: { type: "ExpressionStatement" } }]);
    const guarded = JSON.stringify(diff(Type, base, ours, { guard: true }));
    expect(guarded).not.toMatch(/start|"loc"/);
    expect(Type.equals(applyPatch(Type, base, JSON.parse(guarded)), ours)).toBe(true);
  });

  test("share keeps all but that statement and what holds it", () => {
    const shared = Type.share(base, ours);
    const olds = new Set(Type.findAll(base, () => true));
    const added = [...Type.cursors(shared, ({ name }) => name === "inserted")][0];
    expect(Type.findAll(shared, (node) => !olds.has(node))).toEqual(
      [...added.ancestors.reverse(), added].map(({ node }) => node),
    );
    expect(Type.equals(shared, ours)).toBe(true);
  });

  test("two distant edits merge, and print as the text with both does", () => {
    const { tree, conflicts } = merge(Type, base, ours, read(rename(code)));
    expect([conflicts, rename(code) === code]).toEqual([[], false]);
    expect(write(Type.thaw(tree)) === write(read(rename(insert(code))))).toBe(true);
  });
});

describe.each([
  ["with ids", { id: "id" }],
  ["without ids", {}],
  ["without tags", { id: "id", untagged: "note" }],
])("%s", (_, options) => {
  const Type = describeTree({ note: ["notes"] }, { ...options, meta: ["loc", "original"], parent: "parent" });
  /** As a parser gives it: with a cyclic `loc`, a hidden `original` and links back up. */
  const parsed = ({ kind, notes, ...fields }, side, parent?) => {
    const loc = { side };
    const node = { ...(!options.untagged && { kind }), ...fields, loc: Object.assign(loc, { loc }), parent };
    node.notes = notes.map((child) => parsed(child, side, node));
    return Object.defineProperty(node, "original", { value: side });
  };
  const nodesOf = (tree) => Type.findAll(tree, "note");
  const roll = dice(SEED);
  const samples = Array.from({ length: scaled(60) }, () => outlineOf(12, roll)).map((base) => [
    base,
    edited(base, 2, "o", roll),
    edited(base, 2, "t", roll),
  ]);

  test("a merged node has the meta of ours if it was there", () => {
    for (const notes of samples) {
      const [base, ours, theirs] = notes.map((note, at) => parsed(note, ["base", "ours", "theirs"][at]));
      const { tree, conflicts } = merge(Type, base, ours, theirs);
      const bare = notes.map((note) =>
        JSON.parse(JSON.stringify(parsed(note, ""), ["kind", "id", "text", "done", "notes"])),
      );
      const expected = merge(describeTree({ note: ["notes"] }, options), ...bare);
      expect([Type.equals(tree, expected.tree), conflicts.length]).toEqual([true, expected.conflicts.length]);
      if (!options.id && merge(Notes, ...notes).conflicts.length > 0) continue;
      const locs = new Map(nodesOf(ours).map(({ id, loc }) => [id, loc]));
      for (const { id, loc, original } of nodesOf(tree))
        expect([loc === (locs.get(id) ?? loc), original]).toEqual([true, loc.side]);
    }
  });

  test("patches and packed histories are JSON, and what was there keeps its meta", () => {
    for (const notes of samples) {
      const [a, b] = notes.map((note, at) => Type.parse(parsed(note, at)));
      const text = JSON.stringify(diff(Type, a, b, { guard: true }));
      expect(text).not.toMatch("loc");
      const patched = applyPatch(Type, a, JSON.parse(text), { maxDepth: 50 });
      const shared = Type.share(a, parsed(notes[1], 1));
      expect([Type.equals(patched, b), Type.equals(shared, b), patched.original]).toEqual([true, true, 0]);
      for (const node of nodesOf(shared))
        expect(node).toBe(nodesOf(a).find((old) => Type.equals(old, node)) ?? node);
      const opened = unpackHistory(
        Type,
        JSON.parse(JSON.stringify(packHistory(Type, commit(createHistory(a), b)))),
      );
      expect([Type.equals(opened.past[0], a), Type.equals(opened.present, b)]).toEqual([true, true]);
    }
  });

  test("a change of meta alone is none", () => {
    const [a, b] = [0, 1].map((side) => Type.parse(parsed(samples[0][0], side)));
    expect(diff(Type, a, b)).toEqual([]);
    expect(Type.share(a, b)).toBe(a);
    expect(merge(Type, a, b, Type.set(a, [], { done: 1 })).tree).toMatchObject({ done: 1, notes: b.notes });
  });
});

test("in a defined tree, a patch keeps only the meta that a new node cannot do without", () => {
  const Words = defineTree(
    {
      line: { words: t.children() },
      word: { text: t.string(), at: t.number(), note: t.string().optional() },
    },
    { meta: ["at", "note"] },
  );
  const line = (...texts) =>
    Words.make.line({ words: texts.map((text, at) => Words.make.word({ text, at, note: "n" })) });
  const patch = diff(Words, line("b"), line("a", "b"));
  expect(patch).toEqual([{ op: "add", path: "/words/0", value: { kind: "word", text: "a", at: 0 } }]);
  expect(applyPatch(Words, line("b"), patch).words.map(({ at }) => at)).toEqual([0, 0]);
  expect(merge(Words, line("b"), line("a", "b"), line("b", "c")).tree.words.map(({ at }) => at)).toEqual([
    0, 1, 1,
  ]);
  const history = JSON.parse(JSON.stringify(commit(createHistory(line("b")), line("a", "b"))));
  expect(unpackHistory(Words, history)).toEqual(history);
});

test("a history opens although a node changed its kind, and its optional meta was not packed", () => {
  const at = t.number();
  const Marks = defineTree(
    { may: { at: at.optional() }, must: { at }, lacks: {} },
    { id: "id", meta: ["at"] },
  );
  const present = Marks.make.may({ id: "x", at: 1 });
  for (const fields of [{ kind: "must", at: 1 }, { kind: "must", at: 2 }, { kind: "lacks" }]) {
    const past = Marks.parse({ id: "x", ...fields });
    const packed = packHistory(Marks, commit(createHistory(past), present));
    expect(unpackHistory(Marks, packed).past).toEqual([past]);
    expect(applyPatch(Marks, { ...present, at: 3 }, diff(Marks, present, past, { guard: true }))).toEqual(
      past,
    );
  }
});
