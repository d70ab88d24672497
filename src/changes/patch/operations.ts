// The form of a JSON Patch: its operations, and the pointers in them.

import type { Path } from "../../error";

/** One operation of an RFC 6902 JSON Patch. */
export type Operation =
  | { readonly op: "add"; readonly path: string; readonly value: unknown }
  | { readonly op: "remove"; readonly path: string }
  | { readonly op: "replace"; readonly path: string; readonly value: unknown }
  | { readonly op: "move"; readonly from: string; readonly path: string }
  | { readonly op: "copy"; readonly from: string; readonly path: string }
  | { readonly op: "test"; readonly path: string; readonly value: unknown };

/** An RFC 6902 JSON Patch, which any server or language can apply. */
export type Patch = Operation[];

/** Writes a path as an RFC 6901 JSON Pointer. */
export function toPointer(path: Path): string {
  return path
    .map((key) => "/" + (typeof key === "number" ? key : key.replaceAll("~", "~0").replaceAll("/", "~1")))
    .join("");
}

/** The keys of a pointer, or `undefined` if it is none. */
export function fromPointer(pointer: unknown): string[] | undefined {
  if (typeof pointer !== "string" || /^[^/]|~(?![01])/.test(pointer)) return undefined;
  const keys = pointer.split("/").slice(1);
  return pointer.includes("~") ? keys.map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~")) : keys;
}
