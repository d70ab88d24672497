// `applyPatch`: runs the operations on writable copies, within a budget.

import { expectedOneOf, fail, issuesOf, show, type ErrorCode, type Key } from "../../error";
import type { Node } from "../../shape/node";
import type { Schema } from "../../shape/schema";
import { nodeScope } from "../../shape/scope";
import { fastCopy } from "../../value/fast-copy";
import { isObject, own, type Container } from "../../value/object";
import { looseDifference } from "../../value/same";
import type { Scope } from "../../value/scope";
import { Budget, type Target } from "./budget";
import { fromPointer } from "./operations";
import { close, open, Opened } from "./workspace";

const OPS = ["add", "remove", "replace", "move", "copy", "test"];

/** What a patch makes of a tree, unchecked, so the steps between may be invalid too. By default there are no limits. */
export function runOperations(
  schema: Schema,
  root: Node,
  patch: unknown,
  budget = new Budget(schema, { maxNodes: Infinity, maxDepth: Infinity }),
): unknown {
  if (!Array.isArray(patch))
    fail("bad-patch", `Found ${show(patch)} as a patch; expected a list of operations.`);
  budget.begin(patch.length);
  const patcher = new Patcher(schema, root, budget);
  for (let index = 0; index < patch.length; index++) patcher.apply(patch[index], index);
  return patcher.finish();
}

interface Place extends Target {
  readonly key: string;
}

class Patcher {
  /** Holds the tree under the key `""`, so that the root is a place like any other. */
  private readonly top: Opened;
  /** The operation in hand, for messages. */
  private index = 0;
  private operation: Container | undefined;
  private keys: readonly string[] = [];

  constructor(
    private readonly schema: Schema,
    root: Node,
    private readonly budget: Budget,
  ) {
    this.top = open({ "": root })!;
  }

  apply(operation: unknown, index: number): void {
    [this.index, this.operation, this.keys] = [index, undefined, []];
    if (!isObject(operation)) this.fail(`found ${show(operation)}; expected an object.`);
    const op = own(operation, "op");
    if (!OPS.includes(op as string)) this.fail(`found the op ${show(op)}; ${expectedOneOf(op, OPS)}`);
    this.operation = operation;
    const path = this.pointer(operation, "path");
    this.keys = path;

    const { budget } = this;
    if (op === "remove") this.take(this.placeOf(path));
    else if (op === "add" || op === "replace") {
      const [given, place] = [this.valueOf(operation), this.placeOf(path)];
      if (op === "replace") this.read(place);
      this.checking(() => budget.add(given, place));
      if (op === "replace") place.holder.set(place.key, this.frozen(given));
      else this.add(place, this.frozen(given));
    } else if (op === "test") {
      const [wanted, found] = [this.frozen(this.valueOf(operation)), close(this.read(this.placeOf(path)))];

      if (looseDifference(found, wanted, this.scopeFor(found)))
        this.fail(
          `found ${show(found)}; expected ${show(wanted)}${isObject(wanted) ? " with other contents" : ""}. The patch was made for another version.`,
          "test-failed",
        );
    } else if (op === "copy") {
      const value = close(this.read(this.placeOf(this.pointer(operation, "from"))));
      const place = this.placeOf(path);
      this.checking(() => budget.copy(value, place));
      // Nothing is written to before it is opened as a copy, so one value can stand in both places.
      this.add(place, value);
    } else {
      const from = this.pointer(operation, "from");
      const isInside = from.length < path.length && from.every((key, at) => key === path[at]);
      if (isInside) this.fail("found a move into the value itself; expected a path outside `from`.");
      const source = this.placeOf(from);
      const [value, place] = [this.take(source), this.placeOf(path)];
      budget.move(value, source, place);
      this.add(place, value);
    }
  }

  finish(): unknown {
    this.budget.finish(this.top);
    return close(this.top.get(""));
  }

  private pointer(operation: Container, name: string): string[] {
    const pointer = own(operation, name);
    return (
      fromPointer(pointer) ??
      this.fail(`found ${show(pointer)} as "${name}"; expected a JSON Pointer such as "/children/0".`)
    );
  }

  private valueOf(operation: Container): unknown {
    const value = own(operation, "value");
    return value === undefined ? this.fail('found no "value"; expected one.') : value;
  }

  private frozen(value: unknown): unknown {
    if (isObject(value))
      this.checking(
        () => (value = fastCopy(value, { field: this.keys.at(-1), scope: this.scopeFor(value) })),
      );
    return value;
  }

  /** The scope that a value has at the path of the operation in hand, if the type has meta. */
  private scopeFor(value: unknown): Scope | undefined {
    let scope = this.schema.meta && nodeScope(this.schema);
    let holder = this.top.get("");
    const peek = (part: unknown): Container =>
      part instanceof Opened ? part.peek() : isObject(part) ? part : {};
    for (const [at, key] of scope ? this.keys.entries() : []) {
      const inner =
        at === this.keys.length - 1
          ? value
          : holder instanceof Opened
            ? holder.get(key)
            : own(peek(holder), key);
      scope = scope?.within(key, peek(holder), peek(inner));
      holder = inner;
    }
    return scope;
  }

  /** Reports what is wrong with a value as an error of the operation in hand. */
  private checking(action: () => unknown): void {
    const [issue] = issuesOf(action);
    if (issue) this.fail((issue.code === "limit" ? "" : "in the value, ") + issue.message, issue.code);
  }

  /** Opens the way to a path's last key. Only own keys are followed, so no path reaches a prototype. */
  private placeOf(path: readonly string[]): Place {
    let [holder, key, level] = [this.top, "", 0];
    for (let at = 0; at < path.length; key = path[at++]) {
      const value = holder.get(key);
      const opened = open(value, this.schema.opaqueMeta?.names);
      if (!opened)
        this.failPath(
          `found ${value === undefined ? "nothing" : show(value)} under ${show(key)}; expected an object or a list.`,
        );
      if (opened !== value) {
        holder.set(key, opened);
        this.budget.reopen(value, opened);
      }
      level += opened.levelsIn(holder);
      holder = opened;
    }
    return { holder, key, level };
  }

  private read({ holder, key }: Place): unknown {
    const value = holder.get(key);
    return value === undefined ? this.failPath(`found nothing under ${show(key)}; expected a value.`) : value;
  }

  private take(place: Place): unknown {
    const value = this.read(place);
    place.holder.remove(place.key);
    return value;
  }

  private add({ holder, key }: Place, value: unknown): void {
    if (!holder.add(key, value))
      this.fail(`found the index ${show(key)}; expected one up to the list's length, or "-".`);
  }

  /** A `test` whose path leads nowhere is well formed. It has found that the tree is another. */
  private failPath(message: string): never {
    if (this.operation!.op !== "test") this.fail(message);
    this.fail(`${message} The patch was made for another version.`, "test-failed");
  }

  private fail(message: string, code: ErrorCode = "bad-patch"): never {
    const path = this.keys.map((key): Key => (/^(0|[1-9]\d{0,9})$/.test(key) ? Number(key) : key));
    const { index, operation } = this;
    const label = operation ? ` (${operation.op as string} ${show(own(operation, "path"))})` : "";
    fail(code, `Operation ${index}${label}: ${message}`, path);
  }
}
