// JavaScript as a tree type for the tour, and the way that the tour and the codemod read a file of it.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { parse, type AnyNode, type Program } from "acorn";
import { KEYS } from "eslint-visitor-keys";
import { describeTree } from "kindtree";

export const Js = describeTree<AnyNode>()(KEYS, { tag: "type" });

/** Parses a module or a script with acorn. */
export function readScript(file: string): Program {
  return readWith(file, parseEither);
}

/** Reads a file and parses its text. On failure it prints one line and exits. */
export function readWith<Parsed>(file: string, parseText: (text: string) => Parsed): Parsed {
  try {
    // npm runs its scripts from the project's root, and says in INIT_CWD where the user was.
    const bytes = readFileSync(resolve(process.env.INIT_CWD ?? "", file));
    const encoding = { fffe: "utf-16le", feff: "utf-16be" }[bytes.toString("hex", 0, 2)] ?? "utf-8";
    return parseText(new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const reason = code === "ENOENT" ? "there is no such file" : JSON.stringify(message).slice(1, -1);
    console.error(`Cannot read ${JSON.stringify(file)} as JavaScript: ${reason}.`);
    process.exit(1);
  }
}

function parseEither(code: string): Program {
  try {
    return parse(code, { ecmaVersion: "latest", sourceType: "module" });
  } catch (asModule) {
    try {
      return parse(code, { ecmaVersion: "latest", allowReturnOutsideFunction: true });
    } catch (asScript) {
      // The reading that got further is the one that was meant.
      const [first, second] = [asModule, asScript] as { pos: number }[];
      throw first.pos > second.pos ? asModule : asScript;
    }
  }
}
