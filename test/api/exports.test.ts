import * as main from "kindtree";
import * as changes from "kindtree/changes";
import * as compiling from "kindtree/compile";
import * as core from "kindtree/core";
import * as formats from "kindtree/formats";
import * as loro from "kindtree/loro";
import * as testing from "kindtree/testing";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Doc, Js } from "../support/worlds";

const names = (text) => text.split(/\s+/).sort();
const FUNCTIONS = `create has is method match fold memoFold get cursor find findAll cursors walk print produce edit
  set insert remove replace move canMove canInsert duplicate rewrite filter share parse safeParse decode encode rewriteAsync
  removeAll moveAll canMoveAll refs children mapChildren inherit normalizer methodOf measure`;
const BOUND = `${FUNCTIONS} make kinds equals hash thaw ~standard`;
const PLAIN = "REMOVE SKIP STOP TreeError defineTree describeTree equals hash structuredCopy t thaw";

const pinned = [
  [main, PLAIN],
  [
    changes,
    "applyDelta applyPatch commit createHistory delta diff merge packHistory rebase redo undo unpackHistory",
  ],
  [formats, "changedRows fromRows standardSchema toJsonSchema toRows"],
  [compiling, "compile"],
  [loro, "bind"],
  [testing, "arbitrary equalPair treeMatchers unequalPair versions"],
  [main.t, "boolean child children from json list number object oneOf ref string unknown"],
  [Js, BOUND],
  [Doc, `${BOUND} extend without`],
  [core, `${PLAIN} ${FUNCTIONS} treeEquals treeHash treeThaw describeShape`],
  [core.describeShape({}), "kinds"],
  [core.describeTree({}), "make kinds"],
  [core.defineTree({ a: {} }), "make kinds extend without"],
];

test.each(pinned)("the exports are pinned (%#)", (holder, expected) => {
  expect(Object.keys(holder).sort()).toEqual(names(expected));
});

test("the reference has each export, exported type and error code", () => {
  const read = (path) => readFileSync(path, "utf8");
  const types = [
    "api/exported-types",
    "changes/index",
    "formats/index",
    "loro/index",
    "testing/index",
  ].flatMap((entry) =>
    [...read(`src/${entry}.ts`).matchAll(/export type \{(.*?)\}/gs)].flatMap(([, list]) =>
      list.match(/\w+/g),
    ),
  );
  const codes = read("src/error.ts").match(/(?<=\| ")[a-z-]+(?=")/g);
  const all = [...pinned.flatMap(([, list]) => names(list)), ...types, ...codes];
  expect(all.filter((name) => !new RegExp(`\`(t\\.)?${name}\\b`).test(read("docs/reference.md")))).toEqual(
    [],
  );
  expect(codes).toContain("wrong-kind");
});
