import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import { readFileSync } from "node:fs";
import { join, posix, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript-eslint";

/** Imports run down this list and never up or sideways. */
const LAYERS = [
  ["index"],
  ["core", "compile", "changes", "formats", "testing", "loro"],
  ["api"],
  ["types"],
  ["pair"],
  ["load"],
  ["rewrite"],
  ["edit"],
  ["ids"],
  ["read"],
  ["declare"],
  ["check"],
  ["shape"],
  ["value"],

  ["error"],
].map((names) => names.map((name) => `src/${name}`));

/** Likewise within a folder that has several modules. */
const MODULES = [
  [["src/changes/history"], ["src/changes/merge", "src/changes/patch"]],
  [["src/formats/rows", "src/formats/json-schema"]],
];

/** The packages that each folder may import. Any may import `@standard-schema/spec`, which has only types. */
const PACKAGES = {
  "src/api": ["immer"],
  "src/types": ["immer"],
  "src/edit/draft": ["immer"],
  "src/pair": ["diff"],
  "src/changes": ["diff"],
  "src/formats": ["fractional-indexing"],
  "src/loro": ["loro-crdt"],
  "src/testing": ["fast-check", "vitest"],
};

const root = fileURLToPath(new URL(".", import.meta.url));
const moduleAt = (file) => relative(root, file).replaceAll(sep, "/").replace(/\.ts$/, "");
const isIn = (module, folder) => module === folder || module.startsWith(`${folder}/`);
const targetOf = (module, source) => posix.join(posix.dirname(module), source);

/** Why a module may not import from a source, if it may not. */
function importFault(module, source, isType) {
  if (!source.startsWith(".")) {
    const allowed = Object.keys(PACKAGES).flatMap((folder) => (isIn(module, folder) ? PACKAGES[folder] : []));
    if (source === "@standard-schema/spec" || allowed.includes(source)) return undefined;
    return "This folder has no such dependency, and the library uses no Node-only API.";
  }
  const target = targetOf(module, source);
  for (const layers of [LAYERS, ...MODULES]) {
    const [from, to] = [module, target].map((end) => layers.flat().find((folder) => isIn(end, folder)));
    const levelOf = (folder) => layers.findIndex((folders) => folders.includes(folder));
    if (layers === LAYERS && !(from && to)) return "Give each top-level folder a place in LAYERS.";
    if (from && to && from !== to && levelOf(to) <= levelOf(from)) return `${to} is not below ${from}.`;
  }
  return !isType && leadsTo(target, module) ? "This import closes a cycle." : undefined;
}

/** Whether one module loads another at run time, directly or not. Imports of types alone do not count. */
function leadsTo(start, goal) {
  const reached = new Set([start]);
  for (const module of reached) for (const target of runtimeImportsOf(module)) reached.add(target);
  return reached.has(goal);
}

const runtimeImports = new Map();

function runtimeImportsOf(module) {
  if (!runtimeImports.has(module)) {
    const text = readFileSync(join(root, `${module}.ts`), "utf8");
    const sources = text.matchAll(/^(?:import|export) (?!type )[^;]* from "(\.[^"]*)"/gm);
    runtimeImports.set(
      module,
      Array.from(sources, ([, source]) => targetOf(module, source)),
    );
  }
  return runtimeImports.get(module);
}

const imports = {
  create: (context) => ({
    "ImportDeclaration, ExportNamedDeclaration[source], ExportAllDeclaration"(node) {
      const isType = (node.importKind ?? node.exportKind) === "type";
      const message = importFault(moduleAt(context.filename), node.source.value, isType);
      if (message) context.report({ node, message });
    },
  }),
};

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
const IMMER_SYMBOL = {
  selector: "Literal[value=/^immer-/]",
  message: "Only value/drafts.ts looks into a draft.",
};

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
    plugins: { layers: { rules: { imports } } },
    rules: {
      "layers/imports": "error",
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
    ignores: ["src/{shape,declare,compile}/**"],
    rules: { "no-restricted-syntax": ["error", ...BY_KEY, IMMER_SYMBOL] },
  },
  {
    files: ["src/{check,read,ids,edit,rewrite,pair}/**"],
    ignores: ["src/read/print.ts", "src/pair/parts.ts"],
    rules: { "no-restricted-syntax": ["error", ...BY_KEY, ...KEY_NAMES, IMMER_SYMBOL] },
  },
  { files: ["src/value/drafts.ts"], rules: { "no-restricted-syntax": ["error", ...BY_KEY, ...KEY_NAMES] } },
  { files: ["**/*.cjs"], rules: { "@typescript-eslint/no-require-imports": "off" } },
);
