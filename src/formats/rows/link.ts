// Checks the rows that `fromRows` was given, and links each to its parent's. It refuses orphans, cycles and
// repeated ids, all in one error.

import {
  fail,
  issuesOf,
  MAX_ISSUES,
  show,
  TreeError,
  type ErrorCode,
  type Issue,
  type Path,
} from "../../error";
import { REMOVE } from "../../read/signals";
import { isId, isName, type Name, type Node } from "../../shape/node";
import { failLimit, toLimits, type Limits } from "../../value/limits";
import { isObject, isPromise } from "../../value/object";
import { readsAsRecord } from "../../value/value-type";
import { CONVERT, csvNull, isNullText, lookalikeFault, Lookalikes } from "./numerals";

/** A row on its way to being a node. */
export interface LinkedRow {
  readonly id: Name;
  /** Its place among the rows that were given, and the row as `read` gave it. */
  readonly position: number;
  readonly given: unknown;
  parent: Name | null;
  /** `undefined` if the row names none. */
  readonly slot: string | Path | undefined;
  /** `null` says that the slot holds no list; `undefined` says nothing. */
  readonly index: unknown;
  /** Whether `orphan` gave it its parent, so that it goes last there. */
  isAdopted: boolean;
  readonly data: Node;
  /** The path from its parent to its slot, once the parent's kind is known. */
  keys: Path;
  /** In the order of the rows. */
  children?: LinkedRow[];
  /** Unchecked. It is set once those of its children are. */
  node?: Node;
}

/** The options of `fromRows` that are about the rows. */
export interface LinkOptions extends Limits {
  readonly read?: unknown;
  readonly orphan?: unknown;
}

export function failRow(
  code: ErrorCode,
  { id, position }: Pick<LinkedRow, "id" | "position">,
  message: string,
): never {
  fail(code, `the row ${show(id)} ${message}`, ["rows", position]);
}

/** Does something for each row, and then throws all faults together, up to 100. */
export function forEachRow<Row>(rows: Iterable<Row>, action: (row: Row) => unknown): void {
  const issues: Issue[] = [];
  for (const row of rows) {
    issues.push(...issuesOf(() => action(row)));
    if (issues.length >= MAX_ISSUES || issues.at(-1)?.code === "limit") break;
  }
  if (issues.length > 0) throw new TreeError(issues.slice(0, MAX_ISSUES));
}

/** The rows of the roots, and all rows that stay, with each after its parent's. */
export function link(rows: unknown, options: LinkOptions): { roots: LinkedRow[]; all: LinkedRow[] } {
  for (const name of ["read", "orphan"] as const)
    if (options[name] !== undefined && typeof options[name] !== "function")
      fail("bad-argument", `Found ${show(options[name])} as \`${name}\`; expected a function.`);
  const { maxNodes, maxDepth } = toLimits(options);
  const byId = readRows(rows, options.read as RowFunction, maxNodes);
  const roots: LinkedRow[] = [];
  const orphans: LinkedRow[] = [];
  const siblingsOf = ({ parent }: LinkedRow): LinkedRow[] => {
    const holder = parent === null ? undefined : byId.get(parent);
    return holder ? (holder.children ??= []) : parent === null ? roots : orphans;
  };
  for (const row of byId.values()) siblingsOf(row).push(row);

  const lookalikes = orphans.length > 0 ? new Lookalikes(byId.keys()) : undefined;
  const dropped: LinkedRow[] = [];
  const faults = issuesOf(() =>
    forEachRow(orphans, (row) => {
      dropped.push(row);
      if (adopt(row, options.orphan as RowFunction, byId, lookalikes!)) siblingsOf(dropped.pop()!).push(row);
    }),
  );
  const all = withDescendants(roots, maxDepth);
  const gone = withDescendants(dropped, Infinity);
  const further =
    faults.length >= MAX_ISSUES
      ? []
      : issuesOf(() => {
          if (all.length + gone.length < byId.size) refuseCycles(byId, new Set([...all, ...gone]));
          forEachRow(
            gone,
            (row) =>
              row.isAdopted &&
              failRow(
                "not-found",
                row,
                `got the parent ${show(row.parent)} from \`orphan\`, which is not in the tree; expected one that stays.`,
              ),
          );
        });
  if (faults.length + further.length > 0) throw new TreeError([...faults, ...further].slice(0, MAX_ISSUES));
  return { roots, all };
}

type RowFunction = ((row: unknown) => unknown) | undefined;

/** Some rows and all beneath them, level by level. */
function withDescendants(tops: readonly LinkedRow[], maxDepth: number): LinkedRow[] {
  const all = [...tops];
  for (let [at, depth] = [0, 1]; at < all.length; depth++) {
    if (depth > maxDepth) failLimit("maxDepth", maxDepth, ["rows", all[at].position]);
    for (const end = all.length; at < end; at++) for (const child of all[at].children ?? []) all.push(child);
  }
  return all;
}

function readRows(rows: unknown, read: RowFunction, maxNodes: number): Map<Name, LinkedRow> {
  if (!isObject(rows) || !(Symbol.iterator in rows))
    fail(
      "bad-argument",
      `Found ${show(rows)} as the rows; expected a list. For a map by id, pass Object.entries(map) and \`read\`.`,
    );
  const byId = new Map<Name, LinkedRow>();
  let count = 0;
  forEachRow(rows as Iterable<unknown>, (stored) => {
    const position = count++;
    if (count > maxNodes) failLimit("maxNodes", maxNodes, ["rows", position]);
    const row = checkRow(read ? read(stored) : stored, position);
    const first = byId.get(row.id);
    if (first)
      failRow(
        "duplicate-id",
        row,
        `comes twice, as rows[${first.position}] and rows[${position}]; expected unique ids.`,
      );
    byId.set(row.id, row);
  });
  return byId;
}

const NO_KEYS: Path = [];

const USE_READ = "Map rows of another layout with the option `read`.";

function checkRow(row: unknown, position: number): LinkedRow {
  const path = ["rows", position];
  if (isPromise(row))
    fail("bad-argument", "found a promise; expected a row. `read` must answer at once.", path);
  if (!isObject(row))
    fail(
      "bad-argument",
      `found ${show(row)} as rows[${position}]; expected { id, parent, slot, index, data }. ${USE_READ}`,
      path,
    );
  const { id, parent = null, slot = null, index, data } = row;
  if (!isId(id))
    fail(
      codeFor(id),
      `found ${show(id)} as the id of rows[${position}]; expected a string or a number. ${typeof id === "bigint" ? `In \`read\`, ${CONVERT}` : USE_READ}`,
      path,
    );
  // Under another name, the parents would go unseen and a forest would come out flat.
  if (!("parent" in row))
    failRow(
      "missing-field",
      { id, position },
      `has no \`parent\`; expected an id, or null for a root. ${USE_READ}`,
    );
  const refuse = (name: string, found: unknown, expected: string): never =>
    failRow(codeFor(found), { id, position }, `has ${show(found)} as its ${name}; expected ${expected}`);
  if (parent !== null && !isId(parent)) return refuse("parent", parent, "an id, or null for a root.");
  if (slot !== null && typeof slot !== "string" && !(Array.isArray(slot) && slot.every(isName)))
    return refuse("slot", slot, "a name or a list of keys.");
  const advice = typeof data === "string" ? "Parse JSON text in `read`." : USE_READ;
  if (!readsAsRecord(data)) return refuse("data", data, `an object. ${advice}`);
  return {
    id,
    position,
    given: row,
    parent,
    slot: slot ?? undefined,
    index,
    isAdopted: false,
    data,
    keys: NO_KEYS,
    children: undefined,
    node: undefined,
  };
}

function codeFor(found: unknown): ErrorCode {
  return found === undefined ? "missing-field" : "invalid-field";
}

/** Gives a row whose parent is missing the one that `orphan` names. It says whether the row stays. */
function adopt(
  row: LinkedRow,
  orphan: RowFunction,
  byId: ReadonlyMap<Name, LinkedRow>,
  lookalikes: Lookalikes,
): boolean {
  const parent = row.parent!;
  const refuse = (advice: string): never =>
    failRow("not-found", row, `has the parent ${show(parent)}, which is no row's id. ${advice}`);
  // These rows have not lost their parents, and an `orphan` that took them for lost would drop or flatten the tree.
  if (isNullText(parent)) refuse(`${csvNull(parent)}: turn it into null in \`read\`.`);
  const other = lookalikes.of(parent, true);
  if (other !== undefined) refuse(`${lookalikeFault(other, parent)} In \`read\`, ${CONVERT}`);
  const answer = orphan?.(row.given);
  if (answer === undefined) refuse("Add that row, or say what becomes of this one with the option `orphan`.");
  if (answer === REMOVE) return false;
  if (answer !== null && !byId.has(answer as Name))
    failRow(
      "not-found",
      row,
      `got ${isPromise(answer) ? "a promise" : show(answer)} from \`orphan\`; expected REMOVE, the id of a row, or null.`,
    );
  Object.assign(row, { parent: answer, isAdopted: true });
  return true;
}

/** Each row has its parent, so one that no root reaches is in a cycle or beneath one. Each cycle is told once. */
function refuseCycles(byId: ReadonlyMap<Name, LinkedRow>, reached: Set<LinkedRow>): void {
  forEachRow(byId.values(), (start) => {
    const line: LinkedRow[] = [];
    let row = start;
    for (; !reached.has(row); row = byId.get(row.parent!)!) reached.add(line[line.push(row) - 1]);
    if (!line.includes(row)) return;
    const loop = line.slice(line.indexOf(row));
    const shown = loop.slice(0, 8).map(({ id }) => show(id));
    if (loop.length > 8) shown.push(`${loop.length - 8} more`);
    failRow(
      "cycle",
      row,
      `is its own ancestor (${[...shown, show(row.id)].join(" → ")}); expected its parents to lead to a root, whose parent is null.`,
    );
  });
}
