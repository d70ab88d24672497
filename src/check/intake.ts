import { MAX_ISSUES, show, TreeError, type ErrorCode, type Issue, type Path, type Report } from "../error";
import { slotIndex, type FieldRule, type Kind, type Name, type Node, type Schema } from "../shape/schema";
import { among } from "../suggest";
import { copyValue } from "../value/copy";
import { failCycle } from "../value/cycle";
import { isMarked } from "../value/marks";
import { enforce, measure, type Extent, type Limits } from "../value/measure";
import { hasOwn, isObject, own, put, read } from "../value/object";
import { checkField, fitsScalar } from "./field";

export interface KnownIds {
  /** The node that has an id. It serves as `previous` for a node that has moved. */
  recall(id: Name): Node | undefined;
  /** Set unless each id was found where `previous` has it, which proves them still unique. */
  mayRepeat: boolean;
}

export interface AdmitOptions {
  /** A valid node that this one replaces. What they have in common is neither checked nor copied again. */
  readonly previous?: Node;
  /** Says that `previous` is part of a draft, which direct writes may have left invalid. The result then gets no proof. */
  readonly isUnchecked?: boolean;
  /** The ids of the tree that `previous` is part of. */
  readonly ids?: KnownIds;
  /** Where the node will stand, for messages. */
  readonly where?: { readonly path: Path };
  /** Leaves drafts in place, unchecked, and their holders unfrozen. Otherwise drafts are copied. */
  readonly keepDrafts?: boolean;
  /** Refuses a missing field that has a default, instead of filling it in. */
  readonly noDefaults?: boolean;
  readonly limits?: Required<Limits>;
}

/** The half of `admit` that takes in one node's own fields, and keeps the account of faults and size. */
export abstract class Intake {
  readonly issues: Issue[] = [];
  /** Set by `takeFields`: whether the copy differs from its source, and whether it holds a draft. */
  protected changed = false;
  protected holdsDraft = false;
  /** Absent once the whole input is known to be within the limits. */
  private limits: Required<Limits> | undefined;
  private nodes = 0;
  private extents: Map<object, Extent> | undefined;
  private copies: Map<object, object> | undefined;

  constructor(
    protected readonly schema: Schema,
    protected readonly root: unknown,
    protected readonly options: AdmitOptions,
  ) {
    this.limits = options.limits;
  }

  /** The path from `root` to the value in hand. It is built only on failure. */
  protected abstract here(): Path;

  protected report(code: ErrorCode, message: string, inner: Path = []): void {
    const path = [...(this.options.where?.path ?? []), ...this.here(), ...inner];
    if (this.issues.push({ code, path, message }) >= MAX_ISSUES) throw new TreeError(this.issues);
  }

  protected count(nodes: number, depth: number): void {
    if (this.limits) enforce(this.limits, (this.nodes += nodes), depth);
  }

  /** A subtree is being skipped, so counting no longer sees everything: measure the whole input instead. */
  protected countAll(): void {
    if (!this.limits) return;
    const { nodes, depth } = measure(this.root, this.extents);
    enforce(this.limits, nodes, depth);
    this.limits = undefined;
  }

  /** A new node with the checked fields of `source`. Its slots still hold what the source's do. */
  protected takeFields(source: Node, kind: Kind, previous: Node | undefined, depth: number): Node {
    this.changed = this.holdsDraft = false;
    const { schema } = this;
    const copy: Node = {};
    if (!kind.fields) {
      for (const key in source) {
        if (!hasOwn(source, key)) continue;
        const value = source[key];
        const isData = isObject(value) && slotIndex(kind, key) < 0;
        put(copy, key, isData ? this.takeData(key, value, previous && own(previous, key), depth) : value);
      }
      return copy;
    }

    put(copy, schema.tag, read(source, schema.tag));
    let present = 1;
    for (const field of kind.fields) {
      let value = read(source, field.name);
      if (value !== undefined) present++;
      else if (field.rule.fallback !== undefined && !this.options.noDefaults) {
        value = field.rule.fallback;
        this.changed = true;
      }
      if (!field.isSlot && (field.rule.checks.length > 0 || !fitsScalar(schema, field.rule, value))) {
        value = this.takeField(field, value, previous?.[field.name], depth);
      }
      if (value !== undefined) put(copy, field.name, value);
    }
    for (const key in source) if (hasOwn(source, key)) present--;
    if (present !== 0) this.reportStrays(source, kind.fields);
    return copy;
  }

  private takeField({ name, rule }: FieldRule, given: unknown, old: unknown, depth: number): unknown {
    const value = isObject(given) ? this.takeData(name, given, old, depth) : given;
    if (value === old && value !== undefined) return value;
    const report: Report = (code, message, path) => this.report(code, message, path);
    const result = checkField(this.schema, rule, value, [name], report);
    if (result !== value) this.changed = true;
    return result;
  }

  private takeData(field: string, value: object, previous: unknown, depth: number): unknown {
    if (value === previous) return value;
    const { keepDrafts } = this.options;
    let copy: unknown;
    try {
      if (this.limits) {
        const extent = measure(value, (this.extents ??= new Map()));
        this.count(extent.nodes, depth + extent.depth);
      }
      copy = copyValue(
        value,
        { field, previous, keepDrafts, copies: (this.copies ??= new Map()) },
        this.schema.drafts,
      );
    } catch (error) {
      // The cycle may close on one of this field's ancestors, which the inner traversal knows nothing of.
      if (error instanceof TreeError && error.code === "cycle") this.failCycle([field, ...error.path]);
      throw error;
    }
    if (copy !== value) this.changed = true;
    if (
      keepDrafts &&
      (copy !== value || this.schema.drafts.isDraft(copy)) &&
      !Object.isFrozen(copy) &&
      !isMarked(copy as object)
    ) {
      this.holdsDraft = true;
    }
    return copy;
  }

  /** Ends with the cycle as the last issue, less those that were found on the way round it. */
  protected failCycle(inner: Path): never {
    try {
      failCycle(this.root, [...this.here(), ...inner]);
    } catch (error) {
      const [cycle] = (error as TreeError).issues;
      const path = [...(this.options.where?.path ?? []), ...cycle.path];
      const earlier = this.issues.filter((issue) => path.some((key, at) => key !== issue.path[at]));
      throw new TreeError([...earlier, { ...cycle, path }]);
    }
  }

  private reportStrays(source: Node, fields: readonly FieldRule[]): void {
    const names = fields.map(({ name }) => name);
    for (const key of Object.keys(source)) {
      if (key === this.schema.tag || names.includes(key) || source[key] === undefined) continue;
      this.report("unknown-field", `found the unknown field ${show(key)}; ${among(key, names)}`, [key]);
    }
  }
}
