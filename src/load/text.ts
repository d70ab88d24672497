// The text in a file's bytes, whichever Unicode encoding it has.

import { fail, show, typeName } from "../error";
import { failLimit } from "../value/limits";

// Most hosts have it, but the ECMAScript types do not.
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
  const decode = (fatal: boolean): string | undefined => {
    try {
      return new TextDecoder(encoding, { fatal }).decode(bytes);
    } catch {
      return undefined;
    }
  };
  try {
    return toText(decode(true) ?? decodeByHand(bytes, encoding), Infinity);
  } catch {
    const text = decode(false);
    const where = text ? ` at ${lineAndColumn(text, text.indexOf("\uFFFD"))}` : "";
    fail(
      "bad-encoding",
      `Found bytes that are not ${encoding}${where}. The file is cut off, or in a legacy code page; save it as UTF-8.`,
    );
  }
}

/**
 * For a host whose `TextDecoder` is missing, as in Hermes and Jest's jsdom, or knows only UTF-8. The URI
 * functions throw at bad UTF-8 and at a lone surrogate.
 */
function decodeByHand(bytes: Uint8Array, encoding: string): string {
  const isWide = encoding !== "UTF-8";
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const units = isWide
    ? new Uint16Array((bytes.length + 1) >> 1).map((_, at) => view.getUint16(2 * at, encoding === "UTF-16LE"))
    : bytes;
  let text = "";
  for (let at = 0; at < units.length; at += 4096)
    text += String.fromCharCode(...units.subarray(at, at + 4096));
  return decodeURIComponent((isWide ? encodeURIComponent : escape)(text));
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
