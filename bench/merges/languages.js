// The two languages whose merges are replayed, declared as docs/changes.md advises.

import * as acorn from "acorn";
import { KEYS } from "eslint-visitor-keys";
import { describeTree } from "kindtree";
import { fromMarkdown } from "mdast-util-from-markdown";

function parseJs(text) {
  const options = { ecmaVersion: "latest", allowHashBang: true, allowReturnOutsideFunction: true };
  for (const sourceType of ["script", "module"]) {
    try {
      // Which of the two a file is says nothing about the merge.
      return Object.assign(acorn.parse(text, { ...options, sourceType }), { sourceType: "module" });
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
    }
  }
  return undefined;
}

/** `parse` gives `undefined` for a text that is not of the language. `extra` is a statement to add to a `holder`. */
export const languages = [
  {
    name: "JavaScript",
    files: /js$/i,
    Type: describeTree(KEYS, { tag: "type", meta: ["start", "end"] }),
    parse: parseJs,
    holders: ["Program", "BlockStatement"],
    slot: "body",
    extra: parseJs("distant(1);").body[0],
  },
  {
    name: "Markdown",
    files: /./,
    Type: describeTree({ _: ["children"] }, { tag: "type", meta: ["position"], mergeBy: { value: "text" } }),
    parse: (text) => fromMarkdown(text),
    holders: ["root", "listItem", "blockquote"],
    slot: "children",
    extra: fromMarkdown("A distant remark.").children[0],
  },
];

export const languageOf = (path) => languages.find(({ files }) => files.test(path));
