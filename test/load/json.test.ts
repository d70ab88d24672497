// Writing and reading JSON text, and the limits on what is read.
import fc from "fast-check";
import { produce } from "immer";
import { defineTree, describeTree, structuredCopy, t } from "kindtree";
import { arbitrary } from "kindtree/testing";
import { describe, expect, test } from "vitest";
import { clone, expectPlainAndFrozen, fails } from "../support/laws";
import { Doc, Expr, Form, Js, Md, page, parseJs, sample, section, text, worlds } from "../support/worlds";

const bytes = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));

describe("encode", () => {
  test.each(worlds)("gives what JSON.stringify does, and decodes to the same tree ($name)", ({ Type }) => {
    fc.assert(
      fc.property(arbitrary(Type), fc.constantFrom(undefined, 2, "\t", 20, -1), (tree, indent) => {
        const json = Type.encode(tree, { indent });
        expect(json).toBe(JSON.stringify(tree, null, indent));
        const loaded = Type.decode(Buffer.from(json));
        expect(loaded).toStrictEqual(tree);
        expectPlainAndFrozen(loaded);
      }),
    );
  });

  test.each([1n, NaN, /x/, new Date(0), new Map(), () => {}, [undefined]])(
    "refuses what JSON would lose: %o",
    (value) => {
      const error = fails(
        () => Md.encode({ type: "root", children: [{ type: "x", data: value }] }),
        "not-json",
      );
      expect(error.path.slice(0, 3)).toEqual(["children", 0, "data"]);
    },
  );

  test("a replacer can spell such values, and instances are written as records", () => {
    const ast = parseJs("[1n, /x/, , 2]", { locations: true });
    const replacer = (_, value) => (typeof value === "bigint" || value instanceof RegExp ? undefined : value);
    expect(Js.encode(ast, { replacer })).toBe(JSON.stringify(ast, replacer));
    const loop = {};
    loop.self = loop;
    fails(
      () => Doc.encode(sample(), { replacer: (key, value) => (key === "title" ? loop : value) }),
      "cycle",
    );
  });

  test("takes a draft, and refuses what could not be loaded again", () => {
    produce(sample(), (draft) => {
      draft.title = "New";
      expect(Doc.decode(Doc.encode(draft)).title).toBe("New");
    });
    fails(() => Doc.encode(page(text("a"), text("a"))), "duplicate-id");
  });
});

describe("decode", () => {
  const tree = page(text("a", "Grüße 🌳\r\n\\"), section("s"));
  const json = JSON.stringify(tree, null, 2);
  const utf16 = (source) => Buffer.from(source, "utf16le");

  test.each(
    Object.entries({
      "a mark in text": `\uFEFF${json}`,
      "a mark in bytes": bytes(`\uFEFF${json}`),
      "UTF-16LE": utf16(`\uFEFF${json}`),
      "UTF-16BE": utf16(`\uFEFF${json}`).swap16(),
      "UTF-16LE with no mark": utf16(json),
      "UTF-16BE with no mark": utf16(json).swap16(),
      "CRLF and blank lines": `\r\n${json.replaceAll("\n", "\r\n\r\n")}\r\n`,
      "an ArrayBuffer": Uint8Array.from(bytes(json)).buffer,
      "part of a buffer": bytes("xx", json, "xx").subarray(2, -2),
    }),
  )("reads %s", (_, input) => expect(Doc.decode(input)).toStrictEqual(tree));

  test.each([
    [Buffer.from(json, "latin1"), "bad-encoding", /not UTF-8 at line 9, column 19/],
    [utf16(json).subarray(0, -1), "bad-encoding", /not UTF-16LE/],
    [bytes([0xff, 0xfe, 0, 0, 0x7b, 0, 0, 0]), "bad-encoding", /UTF-32/],
    ["{\r\n  // note\r\n}", "invalid-json", /a comment at line 2, column 3/],
    ['{"kind": "page",\r}', "invalid-json", /trailing comma.* line 2, column 1/],
    ['{"a": [1, [], {},]}', "invalid-json", /trailing comma/],
    [json.slice(0, -8), "invalid-json", /end of the text at line \d+, column \d+; the file is cut off/],
    ['{"kind": "pa', "invalid-json", /never ends at line 1, column 10/],
    ['{"bold": fal', "invalid-json", /cut off/],
    [" ", "invalid-json", /empty/],
    ['{"a": "b\nc"}', "invalid-json", /line break/],
    ["{kind: 1}", "invalid-json", /"kind" at .*a key in double quotes/],
    ["{“kind”: 1}", "invalid-json", /U\+201C/],
    ['{"a" 1}', "invalid-json", /expected ":"/],
    ['{"a": 1 "b": 2}', "invalid-json", /expected "," or "}"/],
    ["{} {}", "invalid-json", /expected the end of the text/],
    ['{"kind": "page", "id": "a", "id": "b"}', "invalid-json", /the key "id" a second time/],
    ['{"id": 9007199254740993}', "invalid-json", /would round it/],
    ['{"kind": "Page"}', "unknown-kind", /Did you mean "page"/],
    ['{"Kind": "page"}', "unknown-kind", /found the field "Kind"; expected the field "kind"/],
    ['{"kind": "page", "id": "p", "Title": ""}', "unknown-field", /Did you mean "title"/],
    ['{"kind": "page", "id": "p", "__proto__": {}}', "unknown-field", /"__proto__"/],
    ["[]", "unknown-kind", /found a list; expected a node/],
    ["null", "wrong-kind", /found null/],
    [{}, "bad-argument", /use parse/],
  ])("names the cause (%#)", (input, code, message) => fails(() => Doc.decode(input), code, message));

  test("a number written as a string is named, and a long exact one is read", () => {
    fails(() => Expr.decode('{"kind":"num","value":"1.5"}'), "invalid-field", /number written as a string/);
    for (const value of [9007199254740991, 1e20, 0.12345678901234566])
      expect(Expr.decode(`{"kind":"num","value":${value}}`).value).toBe(value);
  });
});

describe("limits", () => {
  const tree = sample();

  test.each([
    (options) => Doc.parse(clone(tree), options),
    (options) => Doc.parse(tree, options),
    (options) => Doc.parse(clone(tree), { ...options, migrate: {} }),
    (options) => Doc.decode(JSON.stringify(tree), options),
  ])("hold exactly, and are named (%#)", (load) => {
    expect(load({ maxNodes: 11, maxDepth: 4 })).toEqual(tree);
    fails(() => load({ maxNodes: 10 }), "limit", /maxNodes \(10\)/);
    fails(() => load({ maxDepth: 3 }), "limit", /maxDepth \(3\)/);
    fails(() => load({ maxDepth: "3" }), "bad-argument");
  });

  test("maxBytes counts UTF-8 bytes", () => {
    const json = JSON.stringify(text("a", "é€🌳"));
    for (const input of [json, bytes(json)]) {
      expect(Doc.decode(input, { maxBytes: bytes(json).length }).value).toBe("é€🌳");
      fails(() => Doc.decode(input, { maxBytes: bytes(json).length - 1 }), "limit", /maxBytes/);
    }
  });

  test("a small value that stands for billions of nodes is refused", () => {
    let [plain, data] = [{ kind: "num", value: 1 }, []];
    for (let count = 0; count < 40; count++)
      [plain, data] = [{ kind: "add", left: plain, right: plain }, [data, data]];
    for (const value of [plain, structuredCopy(plain), Expr.make.neg({ of: plain })])
      fails(() => Expr.parse(value), "limit", /maxNodes \(10000000\)/);
    fails(() => Form.parse({ type: "input", key: 1, low: 0, high: 1, "x/y~": data }), "limit");
    fails(() => describeTree({ _: [] }).parse({ kind: "any", data }), "limit");
  });
});

test("-0 is saved and loaded as -0", () => {
  const Data = defineTree({ data: { value: t.json() } });
  const text = Data.encode(Data.make.data({ value: [-0, 0] }));
  expect([text, Data.decode(text).value]).toEqual(['{"kind":"data","value":[-0,0]}', [-0, 0]]);
});
