// The text in a file's bytes, whichever Unicode encoding it has.

import { fail, show, typeName } from "../error";
import { failLimit } from "../value/limits";

// Every runtime has it, but the ECMAScript types do not.
declare const TextDecoder: new (
  encoding: string,
  options: { fatal: boolean },
) => { decode(bytes: Uint8Array): string };

/** The text of a file, without its byte-order mark. Bytes may be UTF-8, or UTF-16 in either order. */
export function toText(input: unknown, maxBytes: number): string {
  if (typeof input === "string") {
    if (input.length > maxBytes || (input.length * 3 > maxBytes && utf8Length(input) > maxBytes))
      failLimit("maxBytes", maxBytes);
    return input.replace(/^\uFEFF+/, "");
  }
  let bytes: Uint8Array;
  if (ArrayBuffer.isView(input)) bytes = new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  else if (typeName(input) === "ArrayBuffer") bytes = new Uint8Array(input as ArrayBuffer);
  else
    fail("bad-argument", `Found ${show(input)} to decode; expected text or bytes. For a value, use parse.`);
  if (bytes.length > maxBytes) failLimit("maxBytes", maxBytes);

  // JSON starts with an ASCII character, so even without a mark a zero byte tells UTF-16 and its order.
  const [first, second, third, fourth] = bytes;
  if (first + second === 0 || third + fourth === 0)
    fail("bad-encoding", "Found UTF-32 or binary data; expected UTF-8 or UTF-16. Save the file as UTF-8.");
  const isBigEndian = first === 0 || (first === 0xfe && second === 0xff);
  const encoding = isBigEndian
    ? "UTF-16BE"
    : second === 0 || (first === 0xff && second === 0xfe)
      ? "UTF-16LE"
      : "UTF-8";
  try {
    return toText(new TextDecoder(encoding, { fatal: true }).decode(bytes), Infinity);
  } catch {
    const text = new TextDecoder(encoding, { fatal: false }).decode(bytes);
    fail(
      "bad-encoding",
      `Found bytes that are not ${encoding} at ${lineAndColumn(text, text.indexOf("\uFFFD"))}. The file is cut off, or in a legacy code page; save it as UTF-8.`,
    );
  }
}

export function lineAndColumn(text: string, offset: number): string {
  let line = 1;
  let start = 0;
  for (let at = 0; at < offset; at++) {
    if (text[at] === "\n" || (text[at] === "\r" && text[at + 1] !== "\n")) [line, start] = [line + 1, at + 1];
  }
  return `line ${line}, column ${offset - start + 1}`;
}

function utf8Length(text: string): number {
  let length = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    length += code < 0x80 ? 1 : code < 0x800 || code >> 11 === 0x1b ? 2 : 3;
  }
  return length;
}
