import type * as fc from "fast-check";
import { mapRefs } from "../check/refs";
import { startCopy } from "../draft/start";
import { settle } from "../edit/settle";
import { remove, replace } from "../edit/structure";
import { get, set } from "../edit/update";
import type { Rule } from "../shape/rule";
import type { Name, Node } from "../shape/schema";
import { equalFields } from "../value/equals";
import { attempt, censusOf, type Census } from "./census";
import { Grower, type Origin } from "./grow";
import type { Plan } from "./plan";

/** A tree, with what it takes to shrink it. */
export interface Sample {
  readonly tree: Node;
  /** The latest come first. */
  readonly origins: readonly Origin[];
  /** Never drawn from, only cloned, so that shrinking can be replayed. */
  readonly random: fc.Random;
}

/** A simpler tree, which may prove invalid, and the origins of its new values. */
type Candidate = [edit: () => Node, origins?: () => readonly Origin[]];

/** Valid, simpler trees, the boldest first. Each has fewer nodes or one simpler field, so shrinking ends. */
export function* shrink(plan: Plan, sample: Sample): Generator<Sample> {
  const census = censusOf(plan, sample.tree);
  for (const candidates of [smallerShapes, simplerFields]) {
    for (const [edit, origins] of candidates(plan, sample, census)) {
      const tree = attempt(plan, true, edit);
      if (tree && tree !== sample.tree)
        yield { ...sample, tree, origins: origins ? [...origins(), ...sample.origins] : sample.origins };
    }
  }
}

function* smallerShapes(plan: Plan, { tree, random }: Sample, { all, ids }: Census): Generator<Candidate> {
  const { schema } = plan;
  for (const [at, cursor] of all.entries()) {
    const { node, depth, kind, parent } = cursor;
    const accepts = parent ? cursor.slotRule!.accepts : plan.roots;
    const swapFor = (other: Node) => (): Node =>
      parent ? replace(startCopy(schema, tree), cursor, other) : settle(schema, other);
    if (parent) yield [() => remove(startCopy(schema, tree), cursor)];

    for (const { name } of kind.slots) {
      const list = node[name];
      if (!Array.isArray(list)) continue;
      for (const part of parts(list)) yield [() => set(schema, tree, cursor, undefined, { [name]: part })];
    }

    let end = at + 1;
    for (; end < all.length && all[end].depth > depth; end++)
      if (!accepts || accepts.has(all[end].node[schema.tag])) yield [swapFor(all[end].node)];

    const levels = plan.maxDepth - depth;
    const least = plan.sizes.cheapest(accepts, levels);
    if (end - at <= least) continue;
    const grower = new Grower(plan, random.clone(), [...ids]);
    const smallest = grower.grow(accepts, least, levels);
    if (smallest) yield [swapFor(smallest), () => grower.origins];
  }
}

/** A list without each half, each quarter, and so on down to pairs. Single items go by `remove`. */
function* parts(list: readonly unknown[]): Generator<unknown[]> {
  for (let length = list.length; length > 1; length >>= 1)
    for (let start = 0; start < list.length; start += length)
      yield list.filter((_, at) => at < start || at >= start + length);
}

function* simplerFields(plan: Plan, { tree, origins }: Sample, { all, ids }: Census): Generator<Candidate> {
  const { schema } = plan;
  for (const cursor of all) {
    for (const source of plan.sources.get(cursor.node[schema.tag])!) {
      const { name, arbitrary } = source;
      const held = cursor.node[name];
      const setTo = (value: unknown) => (): Node => set(schema, tree, cursor, undefined, { [name]: value });
      if (source.picksIds) {
        for (const value of simplerRefs(source.rule, held, ids[0])) yield [setTo(value)];
        continue;
      }
      const origin = origins.find((other) => other.source === source && equalFields(name, other.held, held));
      for (const drawn of origin ? arbitrary.shrink(origin.drawn.value_, origin.drawn.context) : []) {
        const edit = setTo(drawn.value);
        yield [edit, () => [{ source, held: get(schema, edit(), cursor.path)![name], drawn }]];
      }
    }
  }
}

/** No reference, fewer, or the root for each. */
function* simplerRefs({ optional }: Rule, held: unknown, root: Name): Generator<unknown> {
  if (held === undefined || held === null) return;
  yield optional ? undefined : null;
  if (Array.isArray(held)) for (const at of held.keys()) yield held.filter((_, other) => other !== at);
  yield mapRefs(held, () => root);
}
