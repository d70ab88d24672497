// Rows come from outside. Here each is checked and linked to its parent's.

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
  /** In the order of the rows. */
  children: LinkedRow[] | undefined;
  /** Unchecked. It is set once those of its children are. */
  node: Node | undefined;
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
  if (all.length < byId.size) failLoop(byId, new Set(all));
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
      id === undefined ? "missing-field" : "invalid-field",
      `Found ${show(id)} as the id of rows[${position}]; expected a string or a number. ${USE_READ}`,
    );
  // Under another name, the parents would go unseen and a forest would come out flat.
  if (!("parent" in row))
    failRow("missing-field", id, `has no \`parent\`; expected an id, or null for a root. ${USE_READ}`);
  if (parent !== null && !isId(parent))
    failRow("invalid-field", id, `has ${show(parent)} as its parent; expected an id, or null for a root.`);
  if (slot !== null && typeof slot !== "string" && !(Array.isArray(slot) && slot.every(isName)))
    failRow("invalid-field", id, `has ${show(slot)} as its slot; expected a name or a list of keys.`);
  if (!readsAsRecord(data))
    failRow(
      data === undefined ? "missing-field" : "invalid-field",
      id,
      `has ${show(data)} as its data; expected an object. ${typeof data === "string" ? "Parse JSON text in `read`." : USE_READ}`,
    );
  return { id, parent, slot: slot ?? undefined, index, data, children: undefined, node: undefined };
}

function isId(value: unknown): value is Name {
  return typeof value === "string" || Number.isFinite(value);
}

function failOrphan({ id, parent }: LinkedRow, byId: ReadonlyMap<Name, LinkedRow>): never {
  const lookalike = typeof parent === "string" ? Number(parent) : String(parent);
  let advice = "Add that row, or give a root the parent null.";
  if (typeof parent === "string" && parent.trim() === "")
    advice = "A CSV file gives an empty string for null: turn it into null in `read`.";
  else if (byId.has(lookalike))
    advice = `There is the id ${show(lookalike)}, but that is a ${typeof lookalike} and this a ${typeof parent}. A CSV file gives numbers as strings: convert ids and parents alike in \`read\`.`;
  failRow("not-found", id, `has the parent ${show(parent)}, which is no row's id. ${advice}`);
}

/** Each row has its parent, so one that no root leads to is in a cycle or beneath one. */
function failLoop(byId: ReadonlyMap<Name, LinkedRow>, reached: ReadonlySet<LinkedRow>): never {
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
