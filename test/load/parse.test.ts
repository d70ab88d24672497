import { type } from "arktype";
import fc from "fast-check";
import { produce } from "immer";
import { defineTree, describeTree, equals, REMOVE, structuredCopy, t } from "kindtree";
import { arbitrary } from "kindtree/testing";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { clone, expectPlainAndFrozen, fails, failure, leavingAlone } from "../support/laws";
import { FUZZ_RUNS, mutate, mutations, outcomeOf } from "../support/mutate";
import {
  Doc,
  Expr,
  Form,
  isValid,
  Js,
  Md,
  outline,
  page,
  parseJs,
  sample,
  section,
  text,
  worlds,
} from "../support/worlds";

const bytes = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const faults = (result) => result.issues.map(({ code, path }) => `${code} ${path.join("/")}`);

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

describe("parse", () => {
  test("lists each fault with its path, up to 100", () => {
    const input = clone(sample());
    input.children[0].children[1].kind = "video";
    input.children[1].colour = "red";
    input.children[2].id = "a1";
    expect(faults(leavingAlone(input, () => Doc.safeParse(input)))).toEqual([
      "unknown-kind children/0/children/1",
      "unknown-field children/1/colour",
      "duplicate-id children/2",
    ]);
    expect(failure(() => Doc.parse({ ...page(), children: Array(500).fill(1) })).issues).toHaveLength(100);
    expect(failure(() => Doc.parse({ ...page(), children: Array(500).fill(text("a")) })).issues).toHaveLength(
      100,
    );
  });

  test("a cycle is an issue, through slots or through data", () => {
    const input = clone(sample());
    input.children[0].title = 1;
    input.children[1].children.push(input.children[1]);
    expect(faults(Doc.safeParse(input))).toEqual([
      "invalid-field children/0/title",
      "cycle children/1/children/1",
    ]);
    const ast = { type: "root", children: [{ type: "text" }] };
    ast.children[0].parent = ast;
    expect(faults(Md.safeParse(ast))).toEqual(["cycle children/0/parent"]);
  });

  test("gives an immutable tree back as it is, and checks the root's kind", () => {
    const tree = sample();
    expect(Doc.safeParse(tree, { root: "page" }).value).toBe(tree);
    fails(() => Doc.parse(tree, { root: "block" }), "wrong-kind", /"page"; expected "block"/);
    fails(() => Doc.parse(structuredCopy({ kind: "text" })), "missing-field");
  });

  test("a tree type is a Standard Schema, and so a field of another", () => {
    expect(Doc["~standard"].validate(clone(sample()))).toEqual({ value: sample() });
    const Cell = defineTree({ cell: { formula: t.from(Expr) } });
    expect(faults(Cell.safeParse({ kind: "cell", formula: { kind: "neg", of: { kind: "num" } } }))).toEqual([
      "invalid-field formula/of/value",
    ]);
  });
});

describe("migrate", () => {
  const stored = () => ({
    kind: "doc",
    id: "root",
    blocks: [
      { kind: "para", id: "p", words: "a b" },
      { kind: "video", id: "v" },
      { kind: "image", id: "i", src: "", caption: { kind: "ad" } },
      { kind: "div", items: [{ kind: "text", id: "t", value: "" }, { kind: "ad" }] },
    ],
  });

  test("renames, splits, unwraps, wraps and drops", () => {
    const input = stored();
    const migrate = {
      doc: ({ id, blocks }) => ({ kind: "page", id, children: blocks }),
      para: ({ words }) => words.split(" ").map((word) => ({ kind: "text", id: word, value: word })),
      div: ({ items }) => items,
      text: (node) => ({ kind: "section", id: "w", children: [node] }),
      image: () => {},
      _: () => REMOVE,
    };
    expect(outline(leavingAlone(input, () => Doc.parse(input, { migrate })))).toBe("root(a b i w(t))");
    expect(outline(Doc.decode(JSON.stringify(input), { migrate }))).toBe("root(a b i w(t))");
  });

  test("what it leaves wrong is still refused", () => {
    const migrate = {
      doc: ({ id, blocks }) => ({ kind: "page", id, children: [blocks[1], 1, { kind: "constructor" }, {}] }),
    };
    expect(faults(Doc.safeParse(stored(), { migrate }))).toEqual([
      "unknown-kind children/0",
      "wrong-kind children/1",
      "unknown-kind children/2",
      "unknown-kind children/3",
    ]);
    fails(() => Doc.parse(stored(), { migrate: { _: () => REMOVE } }), "bad-place", /0 nodes/);
    fails(() => Doc.parse(stored(), { migrate: { doc: "page" } }), "bad-table");
    const loop = { kind: "section", id: "s", children: [] };
    loop.children.push(loop);
    fails(() => Doc.parse(stored(), { migrate: { doc: () => loop } }), "cycle");
    fails(() => Doc.parse(loop, { migrate: {} }), "cycle");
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

describe("Standard Schema fields", () => {
  const withField = (schema) => defineTree({ list: { items: t.children() }, item: { size: t.from(schema) } });
  const holding = (size) => ({ kind: "list", items: [{ kind: "item", size }] });

  test.each([
    z.object({ sides: z.array(z.number().positive()) }),
    v.object({ sides: v.array(v.pipe(v.number(), v.minValue(1))) }),
    type({ sides: "(number > 0)[]" }),
  ])("report their issues under the right path (%#)", (schema) => {
    const Type = withField(schema);
    const input = holding({ sides: [1, 2] });
    expect(leavingAlone(input, () => Type.parse(input))).toEqual(input);
    expectPlainAndFrozen(Type.parse(input));
    expect(faults(Type.safeParse(holding({ sides: [1, -2] })))).toEqual([
      "invalid-field items/0/size/sides/1",
    ]);
    expect(faults(Type.safeParse(holding(undefined)))).toEqual(["missing-field items/0/size"]);
  });

  test("a node holds the output, which must pass in turn", () => {
    expect(withField(z.string().trim().default("x")).parse(holding(" a ")).items[0].size).toBe("a");
    expect(withField(z.string().default("x")).make.item({}).size).toBe("x");
    expect(
      defineTree({ a: { tags: t.list(t.from(z.string().trim())) } }).make.a({ tags: [" b"] }).tags,
    ).toEqual(["b"]);
    fails(
      () => withField(z.string().transform(Number)).parse(holding("1")),
      "bad-schema",
      /could not be loaded again/,
    );
  });

  test.each([
    z.string().refine(async () => true),
    v.pipeAsync(
      v.string(),
      v.checkAsync(async () => Promise.reject(new Error())),
    ),
  ])("an async one is refused (%#)", (schema) =>
    fails(() => withField(schema).parse(holding("a")), "bad-schema", /"size" is async/),
  );
});

describe.each(worlds)("fuzzing ($name)", (world) => {
  const trees = arbitrary(world.Type, { maxNodes: 8 });
  const expectSound = (tree) => {
    expect(isValid(world, tree)).toBe(true);
    expectPlainAndFrozen(tree);
  };

  test("parse gives a valid tree or a TreeError", () => {
    fc.assert(
      fc.property(
        trees,
        mutations,
        fc.constantFrom(undefined, { _: () => REMOVE }),
        (tree, changes, migrate) => {
          const parsed = outcomeOf(() => world.Type.parse(mutate(tree, changes), { migrate }));
          if (parsed) expectSound(parsed);
        },
      ),
      { numRuns: FUZZ_RUNS },
    );
  });

  test("decode agrees with JSON.parse, or gives a TreeError", () => {
    const splice = fc.tuple(
      fc.nat(),
      fc.nat(3),
      fc.oneof(
        fc.uint8Array({ maxLength: 2 }),
        fc.constantFrom(...'{}[]",:\\01e.- /', '"__proto__":{},', "null"),
      ),
    );
    fc.assert(
      fc.property(trees, fc.array(splice, { minLength: 1, maxLength: 2 }), (tree, splices) => {
        const input = splices.reduce(
          (old, [at, count, more]) =>
            bytes(old.subarray(0, at % old.length), more, old.subarray((at % old.length) + count)),
          bytes(JSON.stringify(tree)),
        );
        const loaded = outcomeOf(() => world.Type.decode(input));
        if (!loaded) return;
        expectSound(loaded);
        expect(equals(loaded, world.Type.parse(JSON.parse(input.toString())))).toBe(true);
      }),
      { numRuns: FUZZ_RUNS },
    );
  });
});
