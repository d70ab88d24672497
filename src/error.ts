// `TreeError`, and the ways to name a value, a path or a choice of names safely in a message.

/** A property name or a list index. */
export type Key = string | number;

/** The keys that lead from a root to a value, as in immer: `["children", 2, "caption"]`. */
export type Path = readonly Key[];

/** The class of a fault. Programs should branch on this, never on a message. */
export type ErrorCode =
  | "ambiguous"
  | "bad-argument"
  | "bad-encoding"
  | "bad-patch"
  | "bad-place"
  | "bad-recipe"
  | "bad-schema"
  | "bad-table"
  | "cannot-generate"
  | "check-failed"
  | "cycle"
  | "duplicate-id"
  | "invalid-field"
  | "invalid-json"
  | "limit"
  | "missing-field"
  | "no-fixpoint"
  | "not-found"
  | "not-json"
  | "test-failed"
  | "unknown-field"
  | "unknown-kind"
  | "wrong-kind";

/** One fault, as plain data. */
export interface Issue {
  readonly code: ErrorCode;
  readonly path: Path;
  /** What was found and what was expected. It does not repeat the path. */
  readonly message: string;
}

/** Takes one fault, and may go on to find others. */
export type Report = (code: ErrorCode, message: string, path: Path) => void;

export const MAX_ISSUES = 100;

/** Whether a report should stop. Deep in a tree it does so sooner, as each path costs about as much as the tree. */
export function isFull(issues: readonly Issue[]): boolean {
  const { length } = issues;
  return length >= MAX_ISSUES || length * issues[length - 1]?.path.length > 100_000;
}

const BRAND = /* @__PURE__ */ Symbol.for("kindtree.TreeError");

/** The one error that the library throws. Its `code` and `path` are those of the first of its `issues`. */
export class TreeError extends Error {
  override readonly name = "TreeError";
  readonly code: ErrorCode;
  readonly path: Path;
  /** Each fault that was found, up to 100, or fewer if their paths have over 1,000 keys. */
  readonly issues: readonly Issue[];

  constructor(issues: readonly Issue[]) {
    const lines = issues
      .slice(0, 5)
      .map(({ path, message }) => (path.length ? `At ${formatPath(path)}: ${message}` : message));
    if (issues.length > 5) lines.push(`(and ${issues.length - 5} more in error.issues)`);
    super(lines.join("\n"));
    this.code = issues[0].code;
    this.path = issues[0].path;
    this.issues = issues;
    Object.defineProperty(this, BRAND, {});
  }

  /**
   * The ESM build and the CommonJS one each have this class, and know each other's errors by the brand. The
   * prototype counts too: a class that is lowered to a function tests its instance before the brand is set.
   */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return (this === TreeError && BRAND in Object(value)) || super[Symbol.hasInstance](value);
  }
}

export function fail(code: ErrorCode, message: string, path: Path = []): never {
  throw new TreeError([{ code, path, message }]);
}

/** Refuses an argument: "Found 3 as a recipe; expected a function." */
export function failAs(
  found: unknown,
  role: string,
  expected: string,
  code: ErrorCode = "bad-argument",
): never {
  fail(code, `Found ${show(found)} as ${role}; expected ${expected}.`);
}

/** An action's result, or the `TreeError` that it threw. Any other error passes through. */
export function attempt<R>(action: () => R): R | TreeError {
  try {
    return action();
  } catch (error) {
    if (error instanceof TreeError) return error;
    throw error;
  }
}

/** The faults for which an action is refused. */
export function issuesOf(action: () => unknown): readonly Issue[] {
  return attempt(() => void action())?.issues ?? [];
}

/** Runs an action on a part of some data, and reports its faults by their paths in the whole. */
export function within<R>(path: Path, action: () => R): R {
  const result = attempt(action);
  if (!(result instanceof TreeError)) return result;
  throw new TreeError(result.issues.map((issue) => ({ ...issue, path: [...path, ...issue.path] })));
}

/** Writes a path as code would, leaving out the middle of a long one. */
export function formatPath(path: Path): string {
  if (path.length > 24) {
    return `${formatPath(path.slice(0, 8))} …${path.length - 16} more… ${formatPath(path.slice(-8))}`;
  }
  const step = (key: Key, at: number): string =>
    typeof key === "string" && /^[a-z_$][\w$]{0,60}$/i.test(key) ? (at ? "." : "") + key : `[${show(key)}]`;
  return path.map(step).join("") || "the root";
}

/** Names a value in a few words, on one line, without running any of its code. */
export function show(value: unknown): string {
  if (typeof value === "string") return quote(value.length > 60 ? value.slice(0, 60) + "…" : value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function" || typeof value === "symbol") return `a ${typeof value}`;
  if (typeof value !== "object" || value === null) return String(value);
  const type = typeName(value);
  return type === "Array" ? "a list" : type === "Object" ? "an object" : `a ${type}`;
}

/** The built-in type of a value, such as `"Date"`. Unlike `instanceof`, it holds across realms. */
export function typeName(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

/** Quotes text so that it can break no line, steer no terminal and reorder no neighbour. */
export function quote(text: string): string {
  return JSON.stringify(text).replace(
    /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g,
    (char) => "\\u" + char.charCodeAt(0).toString(16).padStart(4, "0"),
  );
}

/** The end of a message about an unknown name: the known ones, and the nearest if it is near. */
export function expectedOneOf(name: unknown, known: readonly unknown[]): string {
  const wanted = String(typeof name === "string" ? name : "").toLowerCase();
  let nearest: unknown;
  let least = Math.min(3, wanted.length / 2 + 0.5);
  for (const candidate of known) {
    const edits = distance(wanted.trim(), String(candidate).toLowerCase());
    if (edits < least) [nearest, least] = [candidate, edits];
  }
  return `expected ${listNames(known)}.${nearest === undefined ? "" : ` Did you mean ${show(nearest)}?`}`;
}

/** The message about an unknown name of some sort, such as "kind". */
export function foundUnknown(sort: string, name: unknown, known: readonly unknown[]): string {
  return `found the unknown ${sort} ${show(name)}; ${expectedOneOf(name, known)}`;
}

/**
 * Refuses an option that is a near miss of a real one which is not given: `maxNode`, `max_nodes`, `repaet`.
 * Other unknown keys are ignored, so that one object may serve several functions.
 */
export function checkSpelling(options: object | undefined, names: readonly string[]): void {
  for (const key in options) {
    if (names.includes(key)) continue;
    const name = names.find(
      (name) => options[name as never] === undefined && isNearMiss(key.toLowerCase(), name.toLowerCase()),
    );
    if (name) fail("bad-argument", `Found the unknown option ${show(key)}. Did you mean ${show(name)}?`);
  }
}

/** One slip of the hand, or two in a long name. In a very short one, any slip makes another word. */
function isNearMiss(key: string, name: string): boolean {
  const edits = distance(key, name);
  const letters = (word: string): string => [...word].sort().join();
  return edits <= Math.min(2, name.length >> 2) || (edits === 2 && letters(key) === letters(name));
}

export function listNames(names: readonly unknown[], prefix = "one of "): string {
  if (names.length < 2) return names.length ? show(names[0]) : "none";
  const more = names.length > 20 ? ` and ${names.length - 20} more` : "";
  return `${prefix}${names.slice(0, 20).map(show).join(", ")}${more}`;
}

/** Levenshtein distance, or 3 if the lengths alone show that it is no less. */
function distance(a: string, b: string): number {
  if (Math.abs(a.length - b.length) > 2) return 3;
  let row = Array.from({ length: b.length + 1 }, (_, at) => at);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++)
      next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])));
    row = next;
  }
  return row[b.length];
}
