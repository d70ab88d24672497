// Text that merges by lines and then by words, and text that an editor spreads over several leaves.
import { defineTree, describeTree, t } from "kindtree";
import { merge } from "kindtree/changes";
import { merge as mergeLines } from "node-diff3";
import { createEditor, Editor, Node, Transforms } from "slate";
import { describe, expect, test } from "vitest";
import { dice } from "../../support/notes";
import { FUZZ_RUNS, SEED } from "../../support/samples";

const Note = defineTree({ note: { text: t.string() } }, { mergeBy: { text: "text" } });

function merged(texts, resolve?) {
  const { tree, conflicts } = merge(Note, ...texts.map((text) => ({ kind: "note", text })), { resolve });
  return { text: tree.text, isClean: conflicts.length === 0 };
}

test.each([
  ["a number", "Take 1.5 mg", "Take 2.5 mg", "Take 1.0 mg"],
  ["a sign", "at 5 degrees", "at -5 degrees", "at 6 degrees"],
  ["a sum", "1,500 EUR", "2,500 EUR", "1,000 EUR"],
  ["a date", "due 2026-01-15.", "due 2026-02-15.", "due 2026-01-31."],
  ["a time", "at 9:30", "at 10:30", "at 9:45"],
  ["a version", "use v1.2.0-rc.1", "use v2.2.0-rc.1", "use v1.2.0-beta.1"],
  ["a URL", "(https://a.org/x?p=b)", "(https://c.org/x?p=b)", "(https://a.org/x?p=d)"],
  ["an email address", "bob@a.com", "al@a.com", "bob@b.com"],
  ["an operator", "a < b", "a <= b", "a > b"],
  ["an operator that grows at both ends", "a = b", "a == b", "a += b"],
  ["a tick in two ways", "- [ ] a", "- [x] a", "- [X] a"],
  ["an argument", "f()", "f(b)", "f(c)"],
  ["a first word", "", "foo", "bar"],
  ["a last mark", "Go", "Go.", "Go!"],
  ["an insert among removed words", "We do ship it. Bye.", "Bye.", "We do not ship it. Bye."],
  ["an insert among removed lines", "a\nb\nc\nd", "a\nd", "a\nb\nnew\nc\nd"],
  ["a changed line that was removed", "- [ ] a\n- [ ] b", "- [ ] b", "- [x] a\n- [ ] b"],
])("%s is a clash, which either side wins whole", (_, base, ours, theirs) => {
  expect(merged([base, ours, theirs])).toEqual({ text: ours, isClean: false });
  expect(merged([base, ours, theirs], () => "theirs")).toEqual({ text: theirs, isClean: false });
  expect(merged([base, theirs, ours])).toEqual({ text: theirs, isClean: false });
});

test.each([
  [
    "the mark after a number or a URL",
    "See www.a.org, 1.5.",
    "See www.b.org, 2.5.",
    "See www.a.org; 1.5!",
    "See www.b.org; 2.5!",
  ],
  [
    "a line between two that were edited",
    "[ ] a\n[ ] b",
    "[x] a\n[x] b",
    "[ ] a\n[ ] n\n[ ] b",
    "[x] a\n[ ] n\n[x] b",
  ],
  ["an edited line after a new one", "[ ] tea", "[ ] new\n[ ] tea pot", "[x] tea", "[ ] new\n[x] tea pot"],
  ["a paragraph that was wrapped anew", "a b c\nd e", "a b\nc d e", "a b C\nd e", "a b\nC d e"],
  ["removals that overlap", "a\nb\nc\nd", "c\nd", "a\nd", "d"],
  ["one insert that holds the other", "a\nz", "a\nb\nz", "a\nb\nc\nz", "a\nb\nc\nz"],
  ["a line amid the other's lines", "a\nz", "a\nc\nz", "a\nb\nc\nd\nz", "a\nb\nc\nd\nz"],
  ["a word among the other's words", "the cat", "the big cat", "the big black cat", "the big black cat"],
])("%s merges", (_, base, ours, theirs, text) => {
  expect(merged([base, ours, theirs])).toEqual({ text, isClean: true });
  expect(merged([base, theirs, ours])).toEqual({ text, isClean: true });
});

test("a word of millions of letters is one word", () => {
  const word = "ab".repeat(1_500_000);
  const { text, isClean } = merged([`a ${word} b`, `A ${word} b`, `a ${word} B`]);
  expect([text === `A ${word} B`, isClean]).toEqual([true, true]);
  expect(merged([word, `x${word}`, `${word}y`]).isClean).toBe(false);
});

test.each([
  ["a checklist", (id) => `- [ ] item${id}`],
  ["lines that repeat", (id) => ["", "}", `call ${id % 3}`, `line ${id}`][id % 4]],
])("a clean merge of %s is right wherever a merge by lines is", (_, lineOf) => {
  const roll = dice(SEED);
  let rightByLines = 0;
  for (let run = 0; run < 2 * FUZZ_RUNS; run++) {
    const olds = Array.from({ length: 2 + roll(8) }, () => lineOf(roll(1000)));
    // Each line has a fate, at the hands of one side, so the right result is known.
    const fates = olds.map((line) => ({
      side: roll(2),
      lines: [[], [line.replace(/\[ \]|$/, "[x]")], [lineOf(roll(1000)), line], [line, lineOf(roll(1000))]][
        roll(9)
      ] ?? [line],
    }));
    const by = (...sides) =>
      fates.flatMap(({ side, lines }, at) => (sides.includes(side) ? lines : olds[at]));
    const [base, ours, theirs, wanted] = [by(), by(0), by(1), by(0, 1)].map((lines) => ["top", ...lines, ""]);
    const { conflict, result } = mergeLines(ours, base, theirs);
    if (conflict || result.join("\n") !== wanted.join("\n")) continue;
    rightByLines++;
    const texts = [base, ours, theirs].map((lines) => lines.join("\n"));
    const { text, isClean } = merged(texts);
    if (isClean) expect(text, JSON.stringify(texts)).toBe(wanted.join("\n"));
  }
  expect(rightByLines).toBeGreaterThan(FUZZ_RUNS);
});

describe("in Slate", () => {
  const Slate = describeTree(
    { _: ["children"] },
    { tag: "type", untagged: "text", forest: true, mergeBy: { text: "text" } },
  );
  const sentence = "The quick fox jumps over a dog";
  const base = [{ type: "paragraph", children: [{ text: sentence }] }];
  const words = [...sentence.matchAll(/\w+/g)].map(({ 0: word, index }) => ({
    word,
    start: index,
    end: index + word.length,
  }));

  function edited(children, change) {
    const editor = Object.assign(createEditor(), { children });
    change(editor);
    return editor.children;
  }
  const bold = ({ start, end }) =>
    edited(base, (editor) => {
      Transforms.select(editor, {
        anchor: { path: [0, 0], offset: start },
        focus: { path: [0, 0], offset: end },
      });
      Editor.addMark(editor, "bold", true);
    });
  const boldIn = (tree) => tree[0].children.filter(({ bold }) => bold).map(({ text }) => text);

  test("formatting a word leaves a word that the other side typed where it was typed", () => {
    for (const formatted of words) {
      for (const [offset, text] of [
        ...words.map(({ start }) => [start, "new "]),
        [sentence.length, " new"],
      ]) {
        const typed = edited(base, (editor) =>
          Transforms.insertText(editor, text, { at: { path: [0, 0], offset } }),
        );
        for (const sides of [
          [bold(formatted), typed],
          [typed, bold(formatted)],
        ]) {
          const { tree, conflicts } = merge(Slate, base, ...sides);
          expect([Node.string(tree[0]), conflicts]).toEqual([Node.string(typed[0]), []]);
          expect(boldIn(tree)).toEqual([expect.stringContaining(formatted.word)]);
        }
      }
    }
  });

  test("so does taking the format off again", () => {
    const from = bold(words[2]);
    for (const leaf of [0, 2]) {
      for (const offset of [0, from[0].children[leaf].text.length]) {
        const text = leaf === 0 ? "new " : " new";
        const typed = edited(from, (editor) =>
          Transforms.insertText(editor, text, { at: { path: [0, leaf], offset } }),
        );
        for (const sides of [
          [base, typed],
          [typed, base],
        ]) {
          const { tree, conflicts } = merge(Slate, from, ...sides);
          if (conflicts.length === 0) expect(tree[0].children).toEqual([{ text: Node.string(typed[0]) }]);
          else expect(Node.string(tree[0])).toBe(Node.string(sides[0][0]));
        }
      }
    }
  });

  test("two sides that split one leaf conflict, and no word comes twice", () => {
    const [ours, theirs] = [bold(words[1]), bold(words[4])];
    const { tree, conflicts } = merge(Slate, base, ours, theirs);
    expect([tree, conflicts.length > 0]).toEqual([ours, true]);
    expect(merge(Slate, base, ours, theirs, { resolve: () => "theirs" }).tree).toEqual(theirs);
  });
});
