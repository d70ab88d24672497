// Checks the rows that `fromRows` was given, and links each to its parent's. It refuses orphans, cycles and
// repeated ids.

import { fail, show, type ErrorCode, type Path } from "../../error";
import { isName, type Name, type Node } from "../../shape/node";
import { isObject, isPromise } from "../../value/object";
import { readsAsRecord } from "../../value/value-type";

/** A row on its way to being a node. */
export interface LinkedRow {
  readonly id: Name;
  readonly parent: Name | null;
  /** `undefined` if the row names none. */
  readonly slot: string | Path | undefined;
  /** `null` says that the slot holds no list; `undefined` says nothing. */
  readonly index: unknown;
  readonly data: Node;
  /** The path from its parent to its slot, once the parent's kind is known. */
  keys: Path;
  /** In the order of the rows. */
  children?: LinkedRow[];
  /** Unchecked. It is set once those of its children are. */
  node?: Node;
}

export function failRow(code: ErrorCode, id: Name, message: string): never {
  fail(code, `The row ${show(id)} ${message}`);
}

/** The rows of the roots, and all rows with each after its parent's. */
export function link(rows: unknown, read: unknown): { roots: LinkedRow[]; all: LinkedRow[] } {
  const byId = readRows(rows, read);
  const roots: LinkedRow[] = [];
  for (const row of byId.values()) {
    if (row.parent === null) roots.push(row);
    else ((byId.get(row.parent) ?? failOrphan(row, byId)).children ??= []).push(row);
  }
  const all = [...roots];
  for (const { children } of all) if (children) for (const child of children) all.push(child);
  if (all.length < byId.size) failCycle(byId, new Set(all));
  return { roots, all };
}

function readRows(rows: unknown, read: unknown): Map<Name, LinkedRow> {
  if (!isObject(rows) || !(Symbol.iterator in rows))
    fail(
      "bad-argument",
      `Found ${show(rows)} as the rows; expected a list. For a map by id, pass Object.entries(map) and \`read\`.`,
    );
  if (read !== undefined && typeof read !== "function")
    fail("bad-argument", `Found ${show(read)} as \`read\`; expected a function.`);
  const byId = new Map<Name, LinkedRow>();
  for (const stored of rows as Iterable<unknown>) {
    const position = byId.size;
    const row = checkRow(read ? read(stored) : stored, position);
    if (byId.set(row.id, row).size === position)
      failRow(
        "duplicate-id",
        row.id,
        `comes twice, the second time as rows[${position}]; expected unique ids.`,
      );
  }
  return byId;
}

const NO_KEYS: Path = [];

export const CSV_NULL = "A CSV file gives an empty string for null: turn it into null in `read`.";
const USE_READ = "Map rows of another layout with the option `read`.";

function checkRow(row: unknown, position: number): LinkedRow {
  if (isPromise(row))
    fail(
      "bad-argument",
      `Found a promise as rows[${position}]; expected a row. \`read\` must answer at once.`,
    );
  if (!isObject(row))
    fail(
      "bad-argument",
      `Found ${show(row)} as rows[${position}]; expected { id, parent, slot, index, data }. ${USE_READ}`,
    );
  const { id, parent = null, slot = null, index, data } = row;
  if (!isId(id))
    fail(
      codeFor(id),
      `Found ${show(id)} as the id of rows[${position}]; expected a string or a number. ${USE_READ}`,
    );
  // Under another name, the parents would go unseen and a forest would come out flat.
  if (!("parent" in row))
    failRow("missing-field", id, `has no \`parent\`; expected an id, or null for a root. ${USE_READ}`);
  const refuse = (name: string, found: unknown, expected: string): never =>
    failRow(codeFor(found), id, `has ${show(found)} as its ${name}; expected ${expected}`);
  if (parent !== null && !isId(parent)) return refuse("parent", parent, "an id, or null for a root.");
  if (slot !== null && typeof slot !== "string" && !(Array.isArray(slot) && slot.every(isName)))
    return refuse("slot", slot, "a name or a list of keys.");
  const advice = typeof data === "string" ? "Parse JSON text in `read`." : USE_READ;
  if (!readsAsRecord(data)) return refuse("data", data, `an object. ${advice}`);
  return {
    id,
    parent,
    slot: slot ?? undefined,
    index,
    data,
    keys: NO_KEYS,
    children: undefined,
    node: undefined,
  };
}

function codeFor(found: unknown): ErrorCode {
  return found === undefined ? "missing-field" : "invalid-field";
}

function isId(value: unknown): value is Name {
  return typeof value === "string" || Number.isFinite(value);
}

function failOrphan({ id, parent }: LinkedRow, byId: ReadonlyMap<Name, LinkedRow>): never {
  const lookalike = typeof parent === "string" ? Number(parent) : String(parent);
  let advice = "Add that row, or give a root the parent null.";
  if (typeof parent === "string" && parent.trim() === "") advice = CSV_NULL;
  else if (byId.has(lookalike))
    advice = `There is the id ${show(lookalike)}, but that is a ${typeof lookalike} and this a ${typeof parent}. A CSV file gives numbers as strings: convert ids and parents alike in \`read\`.`;
  failRow("not-found", id, `has the parent ${show(parent)}, which is no row's id. ${advice}`);
}

/** Each row has its parent, so one that no root reaches is in a cycle or beneath one. */
function failCycle(byId: ReadonlyMap<Name, LinkedRow>, reached: ReadonlySet<LinkedRow>): never {
  const line = new Set<Name>();
  let row = [...byId.values()].find((other) => !reached.has(other))!;
  for (; !line.has(row.id); row = byId.get(row.parent!)!) line.add(row.id);
  const ids = [...line];
  const loop = ids.slice(ids.indexOf(row.id));
  const shown = loop.slice(0, 8).map(show);
  if (loop.length > 8) shown.push(`${loop.length - 8} more`);
  failRow(
    "cycle",
    row.id,
    `is its own ancestor (${[...shown, show(row.id)].join(" → ")}); expected its parents to lead to a root, whose parent is null.`,
  );
}
