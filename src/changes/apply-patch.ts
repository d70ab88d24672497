import { snapshot } from "../draft/snapshot";
import { settleAfter } from "../edit/settle";
import { fail, issuesOf, show, type ErrorCode, type Key } from "../error";
import type { Node, Schema } from "../shape/schema";
import { among } from "../suggest";
import { equals } from "../value/equals";
import { enforce, measure, type Extent, type Limits } from "../value/measure";
import { isObject, own, type Container } from "../value/object";
import { fromPointer } from "./pointer";
import { close, open, type Opened } from "./workspace";

const OPS = ["add", "remove", "replace", "move", "copy", "test"];

/** Applies a patch to a settled tree. Only the result is checked, so the steps between may be invalid. */
export function applyToTree(schema: Schema, root: Node, patch: unknown, limits: Required<Limits>): Node {
  if (!Array.isArray(patch))
    fail("bad-patch", `Found ${show(patch)} as a patch; expected a list of operations.`);
  const patcher = new Patcher(root, limits);
  for (let index = 0; index < patch.length; index++) patcher.apply(patch[index], index);
  return settleAfter(schema, root, patcher.finish(), "as stored");
}

class Patcher {
  /** Holds the tree under the key `""`, so that the root is a place like any other. */
  private readonly top: Opened;
  private readonly extents = new Map<object, Extent>();
  private added = 0;
  private hasCopied = false;
  /** The operation in hand, for messages. */
  private index = 0;
  private operation: Container | undefined;
  private keys: readonly string[] = [];

  constructor(
    root: Node,
    private readonly limits: Required<Limits>,
  ) {
    this.top = open({ "": root })!;
  }

  apply(operation: unknown, index: number): void {
    [this.index, this.operation, this.keys] = [index, undefined, []];
    if (!isObject(operation)) this.fail(`found ${show(operation)}; expected an object.`);
    const op = own(operation, "op");
    if (!OPS.includes(op as string)) this.fail(`found the op ${show(op)}; ${among(op, OPS)}`);
    this.operation = operation;
    const path = this.pointer(operation, "path");
    this.keys = path;

    if (op === "remove") this.take(path);
    else if (op === "add") this.add(path, this.valueOf(operation));
    else if (op === "replace") {
      const value = this.valueOf(operation);
      this.read(path, (holder, key) => holder.set(key, value));
    } else if (op === "test") {
      const [wanted, found] = [this.valueOf(operation), close(this.read(path))];
      if (!equals(found, wanted))
        this.fail(
          `found ${show(found)}; expected ${show(wanted)}${isObject(wanted) ? " with other contents" : ""}. The patch was made for another version.`,
          "test-failed",
        );
    } else if (op === "copy") {
      // Frozen, the copy can stand in both places.
      const value = snapshot(close(this.read(this.pointer(operation, "from"))), { field: "" });
      this.hasCopied = true;
      this.add(path, this.count(value));
    } else {
      const from = this.pointer(operation, "from");
      const isInside = from.length < path.length && from.every((key, at) => key === path[at]);
      if (isInside) this.fail("found a move into the value itself; expected a path outside `from`.");
      this.add(path, this.take(from));
    }
  }

  finish(): unknown {
    const result = close(this.top.get(""));
    // Without copies, a patch cannot make more than it holds, so the tree is spared a measuring.
    if (this.hasCopied) {
      const { nodes, depth } = measure(result, this.extents);
      enforce(this.limits, nodes, depth);
    }
    return result;
  }

  private pointer(operation: Container, name: string): string[] {
    const pointer = own(operation, name);
    return (
      fromPointer(pointer) ??
      this.fail(`found ${show(pointer)} as "${name}"; expected a JSON Pointer such as "/children/0".`)
    );
  }

  private valueOf(operation: Container): unknown {
    let value = own(operation, "value");
    if (value === undefined) this.fail('found no "value"; expected one.');
    if (!isObject(value)) return value;
    const [issue] = issuesOf(() => (value = snapshot(value, { field: this.keys.at(-1) })));
    if (issue) this.fail(`in the value, ${issue.message}`, issue.code);
    return operation.op === "test" ? value : this.count(value);
  }

  private count(value: unknown): unknown {
    const { nodes, depth } = measure(value, this.extents);
    const [issue] = issuesOf(() => enforce(this.limits, (this.added += nodes), depth));
    return issue ? this.fail(issue.message, issue.code) : value;
  }

  /** Opens the way to a path's last key. Only own keys are followed, so no path reaches a prototype. */
  private holderOf(path: readonly string[]): [Opened, string] {
    let holder = this.top;
    let key = "";
    for (let at = 0; at < path.length; key = path[at++]) {
      const value = holder.get(key);
      const opened = open(value);
      if (!opened)
        this.fail(
          `found ${value === undefined ? "nothing" : show(value)} under ${show(key)}; expected an object or a list.`,
        );
      if (opened !== value) holder.set(key, opened);
      holder = opened;
    }
    return [holder, key];
  }

  private read(path: readonly string[], then?: (holder: Opened, key: string) => void): unknown {
    const [holder, key] = this.holderOf(path);
    const value = holder.get(key);
    if (value === undefined) this.fail(`found nothing under ${show(key)}; expected a value.`);
    then?.(holder, key);
    return value;
  }

  private take(path: readonly string[]): unknown {
    return this.read(path, (holder, key) => holder.remove(key));
  }

  private add(path: readonly string[], value: unknown): void {
    const [holder, key] = this.holderOf(path);
    if (!holder.add(key, value))
      this.fail(`found the index ${show(key)}; expected one up to the list's length, or "-".`);
  }

  private fail(message: string, code: ErrorCode = "bad-patch"): never {
    const path = this.keys.map((key): Key => (/^(0|[1-9]\d{0,9})$/.test(key) ? Number(key) : key));
    const { index, operation } = this;
    const label = operation ? ` (${operation.op as string} ${show(own(operation, "path"))})` : "";
    fail(code, `Operation ${index}${label}: ${message}`, path);
  }
}
