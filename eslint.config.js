import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import ts from "typescript-eslint";

/** Imports run down this list and never up. */
const LAYERS = [
  ["index", "core", "compile", "changes", "formats", "testing", "loro"],
  ["tree-type"],
  ["functions", "core-type"],
  ["types"],
  ["io"],
  ["match"],
  ["draft"],
  ["edit"],
  ["traverse"],
  ["dispatch"],
  ["schema"],
  ["check"],
  ["shape"],
  ["value"],
  ["suggest"],
  ["error"],
];

const layerRules = LAYERS.flatMap((names, level) =>
  names.map((name) => {
    const forbidden = LAYERS.slice(0, level + 1)
      .flat()
      .filter((other) => other !== name);
    const packages = [
      ...(name === "draft" || name === "types" ? ["immer"] : []),
      "@standard-schema/spec",
      ...(name === "testing" ? ["fast-check", "vitest"] : []),
      ...(name === "changes" ? ["diff"] : []),
      ...(name === "loro" ? ["diff", "loro-crdt"] : []),
    ];
    const layerPattern = (prefix) => ({
      regex: `^${prefix}(${forbidden.join("|")})(/|$)`,
      message: `That layer is not below ${name}.`,
    });
    const packagePattern = {
      regex: `^(?!\\.|(${packages.join("|")})$)`,
      message: "The library has no other dependency, and no Node-only API.",
    };
    const restrict = (files, ...patterns) => ({
      files,
      rules: { "no-restricted-imports": ["error", { patterns: [packagePattern, ...patterns] }] },
    });
    return [
      restrict([`src/${name}/**`], layerPattern("\\.\\./")),
      restrict([`src/${name}.ts`], ...(name === "index" ? [] : [layerPattern("\\./")])),
    ];
  }),
);

const inShape = (...selectors) =>
  selectors.map((selector) => ({
    selector,
    message: "Only shape/ knows where a node keeps its tag, id and children.",
  }));
const BY_KEY = inShape(
  // node[schema.tagKey], node[schema.idPath[0]], node[slot.key]
  "MemberExpression[computed=true] > .property :matches(Identifier[name=tagKey], Identifier[name=idPath])",
  "MemberExpression[computed=true] > Identifier.property[name=tagKey]",
  "MemberExpression[computed=true] > MemberExpression.property[property.name=key][object.name=/^(slot|via)$/]",
  // valueAt(node, schema.idPath), own(node, schema.tagKey), put(node, slot.key, child)
  "CallExpression[callee.name=/^(valueAt|own|hasOwn|read|put|putOrDelete)$/] Identifier[name=/^(tagKey|idPath)$/]",
  "CallExpression[callee.name=/^(own|read|put|putOrDelete)$/] > MemberExpression[property.name=key][object.name=/^(slot|via)$/]",
  // rule.type === "children"
  "BinaryExpression:matches([left.name=type], [left.property.name=type], [left.expression.property.name=type]) > Literal[value=/^child(ren)?$/]",
  // Array.isArray(slot.content(node))
  "CallExpression[callee.property.name=isArray] CallExpression[callee.property.name=content]",
);
const KEY_NAMES = inShape("Identifier[name=/^(tagKey|idPath)$/]");
const IMMER_SYMBOL = { selector: "Literal[value=/^immer-/]", message: "Only draft/ knows immer." };

export default defineConfig(
  { ignores: ["dist", "coverage", "reports", ".*/"] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    rules: {
      "no-undef": "off",
      "no-eval": "error",
      "no-new-func": "error",
      // `{}` flattens a type for hovers, and stands for an option that was left out.
      "@typescript-eslint/no-empty-object-type": "off",
    },
  },
  {
    files: ["src/**"],
    rules: {
      "no-restricted-globals": [
        "error",
        "process",
        "Buffer",
        "require",
        "global",
        "window",
        "document",
        "console",
      ],
    },
  },
  {
    files: ["src/**"],
    ignores: ["src/{shape,schema,compile}/**"],
    rules: { "no-restricted-syntax": ["error", ...BY_KEY, IMMER_SYMBOL] },
  },
  {
    files: ["src/{check,dispatch,traverse,edit,match}/**"],
    rules: { "no-restricted-syntax": ["error", ...BY_KEY, ...KEY_NAMES, IMMER_SYMBOL] },
  },
  { files: ["src/draft/**"], rules: { "no-restricted-syntax": ["error", ...BY_KEY, ...KEY_NAMES] } },
  { files: ["**/*.cjs"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  layerRules.flat(),
);
