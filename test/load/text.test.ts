// Loading in hosts that lack what Node has.
import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { fails } from "../support/laws";
import { outcomeOf } from "../support/mutate";
import { Doc, text } from "../support/worlds";

afterEach(() => void (vi.unstubAllGlobals(), vi.restoreAllMocks()));

class OnlyUtf8 extends TextDecoder {
  constructor(encoding, options) {
    if (encoding !== "UTF-8") throw new RangeError("Unknown encoding");
    super(encoding, options);
  }
}

describe.each([
  ["no TextDecoder", undefined],
  ["one for UTF-8 alone", OnlyUtf8],
])("with %s", (_, decoder) => {
  const node = text("a", "%41 é € 😀 + ".repeat(900));
  const encodings = (json) => [
    Buffer.from(json),
    Buffer.from(json, "utf16le"),
    Buffer.from(json, "utf16le").swap16(),
  ];

  test("bytes are read, with or without a mark", () => {
    vi.stubGlobal("TextDecoder", decoder);
    for (const mark of ["", "\uFEFF"])
      for (const bytes of encodings(mark + JSON.stringify(node))) expect(Doc.decode(bytes)).toEqual(node);
    fails(() => Doc.decode(Buffer.from('"é"', "latin1")), "bad-encoding", /not UTF-8/);
    fails(() => Doc.decode(Buffer.from('"a"', "utf16le").subarray(0, -1)), "bad-encoding", /not UTF-16LE/);
  });

  test("damaged bytes fare as they do with Node's", () => {
    const files = encodings(JSON.stringify(text("a", "é€😀é€😀é€😀é€😀")));
    const property = fc.property(fc.nat(2), fc.nat(), fc.nat(255), (which, at, byte) => {
      const bytes = Buffer.from(files[which]);
      bytes[at % bytes.length] = byte;
      vi.unstubAllGlobals();
      const expected = outcomeOf(() => Doc.decode(bytes));
      vi.stubGlobal("TextDecoder", decoder);
      expect(outcomeOf(() => Doc.decode(bytes))).toEqual(expected);
    });
    fc.assert(property, { numRuns: 200 });
  });
});

test("an engine's own limit on the depth of JSON is a `limit`", () => {
  vi.spyOn(JSON, "parse").mockImplementationOnce(() => {
    throw new RangeError("Maximum nesting level in JSON parser exceeded");
  });
  fails(() => Doc.decode("[[]]"), "limit", /Maximum nesting level/);
});
