import { settle } from "../edit/settle";
import { issuesOf, MAX_ISSUES, TreeError, type Issue } from "../error";
import type { Node, Schema } from "../shape/schema";
import { duplicateIds } from "../traverse/duplicate-ids";
import { enforce, measure, toLimits, type Limits } from "../value/measure";
import { isObject } from "../value/object";
import { migrate } from "./migrate";

/** The options of `parse`, as the runtime sees them. */
export interface Loading extends Limits {
  readonly root?: unknown;
  readonly migrate?: unknown;
}

export function parse(schema: Schema, input: unknown, options: Loading = {}): Node {
  const limits = toLimits(options);
  let value = input;
  if (options.migrate !== undefined) {
    const { nodes, depth } = measure(input);
    enforce(limits, nodes, depth);
    value = migrate(schema, input, options.migrate);
  }
  let root: Node | undefined;
  const faults = issuesOf(() => (root = settle(schema, value, { limits })));
  if (!root) throw new TreeError([...faults, ...furtherFaults(schema, value, faults)].slice(0, MAX_ISSUES));
  schema.expect(root, options.root);
  return root;
}

export function safeParse(
  schema: Schema,
  input: unknown,
  options?: Loading,
): { ok: true; value: Node } | { ok: false; issues: readonly Issue[] } {
  let value: Node | undefined;
  const issues = issuesOf(() => (value = parse(schema, input, options)));
  return value ? { ok: true, value } : { ok: false, issues };
}

/** Ids are checked last, and only in a valid tree. A report on an invalid one should list them too. */
function furtherFaults(schema: Schema, value: unknown, faults: readonly Issue[]): readonly Issue[] {
  const isFinal = faults.some(({ code }) => code === "limit" || code === "cycle" || code === "duplicate-id");
  return isFinal || faults.length >= MAX_ISSUES || schema.id === undefined || !isObject(value)
    ? []
    : duplicateIds(schema, value);
}
