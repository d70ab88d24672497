// Says where and why a text is not JSON.

import { fail, show } from "../error";
import { lineAndColumn } from "./text";

/** The offset after the string that opens at `start`, or past the text's end if it never closes. */
export function endOfString(text: string, start: number): number {
  for (let at = text.indexOf('"', start + 1); at >= 0; at = text.indexOf('"', at + 1)) {
    let before = at;
    while (text[before - 1] === "\\") before--;
    if ((at - before) % 2 === 0) return at + 1;
  }
  return text.length + 1;
}

/**
 * Throws for the first place where a text is not JSON, or would lose data as JSON: a key given twice, or
 * a number too long to hold. It is slow, and runs only on suspicion. Engines word their own errors
 * differently, and some give no position.
 */
export function diagnose(text: string): void {
  /** For each open object its keys, and for each open list `null`. */
  const open: (Set<unknown> | null)[] = [];
  const token =
    /[ \t\r\n]*(?:(-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?|true|false|null)(?![\w.])|([^]?))/y;
  let wanted: "a value" | "a key in double quotes" | '":"' | "a separator" = "a value";
  let last = "";
  let at = 0;
  const refuse = (found: string, advice: string): never =>
    fail("invalid-json", `Found ${found} at ${lineAndColumn(text, at)}; ${advice}.`);

  for (;;) {
    const [, scalar, mark] = token.exec(text)!;
    at = token.lastIndex - (scalar ?? mark).length;
    const keys = open.at(-1);
    const closer = keys ? "}" : "]";
    let string: unknown;
    if (mark === '"') {
      token.lastIndex = endOfString(text, at);
      if (token.lastIndex > text.length)
        refuse("a string that never ends", "the file is cut off, or a quote is missing");
      try {
        string = JSON.parse(text.slice(at, token.lastIndex));
      } catch {
        refuse(
          "a string with a line break, a control character or a bad escape",
          "write \\n for a break and \\\\ for a backslash",
        );
      }
    }

    if (mark === "") {
      if (wanted === "a separator" && open.length === 0) return;
      refuse("the end of the text", open.length ? "the file is cut off" : "it is empty");
    } else if (
      open.length > 0 &&
      mark === closer &&
      (wanted === "a separator" || last === "{" || last === "[")
    ) {
      open.pop();
      wanted = "a separator";
    } else if (wanted === "a value" && (mark === "{" || mark === "[")) {
      open.push(mark === "{" ? new Set() : null);
      if (mark === "{") wanted = "a key in double quotes";
    } else if (wanted === "a value" && (scalar ?? string) !== undefined) {
      const isRounded = /^-?\d{16,}$/.test(scalar) && String(Number(scalar)) !== scalar;
      if (isRounded)
        refuse(`the integer ${show(scalar)}`, "a number would round it, so write it as a string");
      if (Math.abs(Number(scalar)) === Infinity)
        refuse(`the number ${show(scalar)}`, "it is too large to hold, so write it as a string");
      wanted = "a separator";
    } else if (wanted === "a key in double quotes" && mark === '"') {
      if (keys!.has(string)) refuse(`the key ${show(string)} a second time`, "keep one of the two");
      keys!.add(string);
      wanted = '":"';
    } else if (wanted === '":"' && mark === ":") wanted = "a value";
    else if (wanted === "a separator" && mark === "," && open.length > 0)
      wanted = keys ? "a key in double quotes" : "a value";
    else if (mark === "/" || mark === "#") refuse("a comment", "JSON allows none, so remove it");
    else if (mark === closer && last === ",")
      refuse("a trailing comma before the bracket", "JSON allows none, so remove it");
    else {
      const found = /^[\w.+-]+|^[^]/u.exec(text.slice(at, at + 20))![0];
      if (open.length > 0 && /^[\w.+-]+$/.test(found) && at + found.length === text.length)
        refuse("the end of the text", "the file is cut off");
      const code = /^[!-~]/.test(found)
        ? ""
        : ` (U+${found.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")})`;
      refuse(
        show(found) + code,
        `expected ${wanted !== "a separator" ? wanted : open.length ? `"," or "${closer}"` : "the end of the text"}`,
      );
    }
    last = mark;
  }
}
