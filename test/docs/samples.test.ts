// The code blocks of each page, in order, form one module, which is type-checked and run. A line that ends
// in `// => value` or in `// throws: text` becomes an assertion.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { compile } from "../support/compile";

const pages = [
  "README.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
].map((path) => {
  const markdown = readFileSync(path, "utf8");
  const code = [...markdown.matchAll(/^```tsx?\n(.*?)^```/gms)].map(([, block]) => block).join("\n");
  return { path, markdown, code, module: `.cache/docs/${basename(path, ".md")}.tsx` };
});

const withAssertions = (code) =>
  `import { expect as holds } from "vitest";\n${code}`
    .replace(/^(\S.*); \/\/ => (.*)$/gm, "holds($1).toEqual($2);")
    .replace(
      /^(\S.*);\s\/\/ throws: (.*)$/gm,
      (_, call, text) => `holds(() => ${call}).toThrow(${JSON.stringify(text)});`,
    );

/** The anchors that GitHub gives a page's headings. */
const anchorsIn = (path) =>
  [...readFileSync(path, "utf8").matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

const { errorsIn } = compile(
  Object.fromEntries(pages.map(({ module, code }) => [module, `${code}\nexport {};`])),
);
mkdirSync(".cache/docs", { recursive: true });

describe.each(pages)("$path", async ({ path, markdown, code, module }) => {
  const runnable = withAssertions(code);
  writeFileSync(module, runnable);
  // Samples may declare tests of their own, so they run while tests are collected.
  await import(resolve(module));

  test("its samples compile, and none escapes the checks", () => {
    expect(errorsIn(module)).toEqual([]);
    expect(runnable.match(/.*\/\/ (=>|throws).*/g)).toBe(null);
    expect(markdown.match(/^```(js|jsx|javascript|typescript)$/gm)).toBe(null);
  });

  test("its links lead somewhere", () => {
    const links = [...markdown.matchAll(/\]\((?!https?:)([^)\s]+)/g)].map(([, link]) => link);
    const isBroken = (link) => {
      const [file, anchor] = link.split("#");
      const target = file ? join(dirname(path), file) : path;
      return !existsSync(target) || (anchor && !anchorsIn(target).includes(anchor));
    };
    expect(links.filter(isBroken)).toEqual([]);
  });
});
