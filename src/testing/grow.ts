// Grows a random valid tree from the top down, sharing a budget of nodes among the children.

import type * as fc from "fast-check";
import { admit } from "../check/admit";
import { issuesOf } from "../error";
import { buildNode, setId, type Name, type Node } from "../shape/node";
import { Slot } from "../shape/slot";
import { mapRefs, specOf } from "../shape/spec";
import { append } from "../value/list";
import type { FieldSource } from "./fields";
import type { Accepts, TreeSpace } from "./space";

/** How fast-check drew a value that a field now holds. It needs that to shrink the value. */
export interface Origin {
  readonly source: FieldSource;
  readonly held: unknown;
  readonly arbitrary: fc.Arbitrary<unknown>;
  readonly drawn: fc.Value<unknown>;
}

/** What fast-check gives an arbitrary to draw with. About one draw in `bias` should be an edge value. */
export interface Chance {
  readonly random: fc.Random;
  readonly bias: number | undefined;
}

/** A chance that will draw what this one would, and leaves it where it is. */
export function fork({ random, bias }: Chance): Chance {
  return { random: random.clone(), bias };
}

/** A subtree, or the children of some slots, with the number of nodes in them. */
interface Grown<Value = Node> {
  readonly value: Value;
  readonly size: number;
}

/** A recursive step, written as a generator so that it can run on an explicit stack. */
type Task<Result = Grown> = Generator<Task, Result | undefined, Grown | undefined>;

/** How many times a kind may fail its checks, with never a pass, before that is an error. */
const MAX_FAILURES = 300;

/** One forest in so many is empty. */
const EMPTY_FOREST_ODDS = 16;

export function pick<T>(random: fc.Random, items: readonly T[]): T {
  return items[random.nextInt(0, items.length - 1)];
}

function run(task: Task): Node | undefined {
  const stack = [task];
  let result: Grown | undefined;
  while (stack.length > 0) {
    const step = stack[stack.length - 1].next(result);
    if (step.done) [result] = [step.value, stack.pop()];
    else stack.push(step.value);
  }
  return result?.value;
}

/** Grows valid subtrees for one tree. */
export class Grower {
  readonly origins: Origin[] = [];
  private readonly random: fc.Random;
  private readonly taken: Set<unknown>;
  private readonly style: "deep" | "bushy" | "wide";
  private count = 0;
  private failures = 0;

  constructor(
    private readonly space: TreeSpace,
    private readonly chance: Chance,
    /** The ids that references may take. It grows with the subtrees. */
    private readonly ids: Name[] = [],
  ) {
    this.random = chance.random;
    this.taken = new Set(ids);
    this.style = pick(this.random, ["deep", "bushy", "bushy", "wide"] as const);
  }

  /** A subtree of at most so many nodes and levels; `undefined` if none fits, or its checks failed. */
  grow(accepts: Accepts, budget: number, levels: number): Node | undefined {
    return run(this.fill(accepts, budget, levels));
  }

  /** Likewise for a whole tree. A forest's list is not frozen yet. */
  growTree(budget: number): Node | undefined {
    const { schema, roots, maxDepth } = this.space;
    return run(schema.isForest ? this.buildForest(budget, maxDepth) : this.fill(roots, budget, maxDepth));
  }

  /** A fresh value for a field. */
  draw(source: FieldSource): Origin {
    const { ids, random, chance } = this;
    const drawn = source.arbitrary.generate(random, chance.bias);
    const held = source.picksIds
      ? mapRefs(source.spec, drawn.value, (n) => ids[(n as number) % ids.length])
      : drawn.value;
    return { source, held, arbitrary: source.arbitrary, drawn };
  }

  private *fill(accepts: Accepts, budget: number, levels: number): Task {
    const { space, random, ids } = this;
    const least = space.cheapest(accepts, levels);
    if (least === Infinity || least > budget) return undefined;
    for (let tries = 0; tries < 8; tries++) {
      // Retries stay small, or nested checks would take exponential time.
      const portion = tries ? Math.min(budget, least + 4 * tries) : budget;
      const fitting = space.kindsIn(accepts).filter((kind) => space.leastOf(kind, levels) <= portion);
      const branching = fitting.filter((kind) => space.schema.kinds.get(kind)!.slots.length > 0);
      // The more budget a leaf would waste, the less often one is taken.
      const kind = pick(
        random,
        branching.length && random.nextInt(0, Math.min(portion - least, 30_000) ** 2) ? branching : fitting,
      );
      const idCount = ids.length;
      const grown = yield this.build(kind, portion, levels);
      if (grown) return grown;
      ids.length = idCount;
    }
    return undefined;
  }

  private *build(kind: unknown, budget: number, levels: number): Task {
    const { schema } = this.space;
    const { slots } = schema.kinds.get(kind)!;
    const node = buildNode(schema, kind, {});
    if (schema.hasIds) {
      const id = this.freshId(kind);
      this.ids.push(id);
      setId(schema, node, id);
    }
    const grown = yield* this.growChildren(slots, budget - 1, levels - 1);
    if (!grown) return undefined;
    for (const slot of slots) slot.store(node, this.contentOf(slot, grown.value.get(slot)));
    const finished = this.finish(kind, node);
    return finished && { value: finished, size: grown.size + 1 };
  }

  private *buildForest(budget: number, levels: number): Task {
    const slot = new Slot("", specOf("children", { min: 0 }), this.space.roots);
    const isEmpty = this.random.nextInt(1, EMPTY_FOREST_ODDS) === 1;
    const grown = yield* this.growChildren([slot], isEmpty ? 0 : budget, levels);
    return grown && { value: this.contentOf(slot, grown.value.get(slot)) as Node, size: grown.size };
  }

  /** Children for some slots, with at most so many nodes and levels among them. */
  private *growChildren(
    slots: readonly Slot[],
    budget: number,
    levels: number,
  ): Task<Grown<Map<Slot, Node[]>>> {
    const { space, random } = this;
    const costs = new Map(slots.map((slot) => [slot, space.cheapest(slot.accepts, levels)]));
    const places = this.choosePlaces(costs, budget - space.toFill(slots, levels));
    let spare = places.reduce((left, slot) => left - costs.get(slot)!, budget);
    const favourite =
      this.style === "deep" ? random.nextInt(0, Math.max(0, places.length - 1)) : places.length - 1;
    const children = new Map<Slot, Node[]>();
    let size = 0;
    for (const [at, slot] of places.entries()) {
      const fairShare = this.style === "deep" ? 0 : Math.floor((2 * spare) / (places.length - at));
      const portion = costs.get(slot)! + (at >= favourite ? spare : random.nextInt(0, fairShare));
      const child = yield this.fill(slot.accepts, portion, levels);
      if (!child) return undefined;
      append(children, slot, child.value);
      spare -= child.size - costs.get(slot)!;
      size += child.size;
    }
    return { value: children, size };
  }

  /** The slot of each child to come: those that are required, and as many more as the style and `spare` allow. */
  private choosePlaces(costs: ReadonlyMap<Slot, number>, spare: number): Slot[] {
    const { random, style } = this;
    const counts = new Map(Array.from(costs.keys(), (slot) => [slot, slot.minCount]));
    const stepOf = (slot: Slot): number => Math.max(1, slot.spec!.min - counts.get(slot)!);
    const hasRoom = (slot: Slot): boolean =>
      counts.get(slot)! + stepOf(slot) <= (slot.allows(true) ? slot.spec!.max : 1) &&
      stepOf(slot) * costs.get(slot)! <= spare;
    let more = style === "deep" ? 1 : random.nextInt(1, style === "wide" ? Math.max(1, spare) : 4);
    for (let open: Slot[]; more-- > 0 && (open = [...costs.keys()].filter(hasRoom)).length > 0;) {
      const slot = pick(random, open);
      spare -= stepOf(slot) * costs.get(slot)!;
      counts.set(slot, counts.get(slot)! + stepOf(slot));
    }
    return [...counts].flatMap(([slot, count]) => new Array<Slot>(count).fill(slot));
  }

  private contentOf(slot: Slot, nodes: Node[] | undefined): unknown {
    const { optional, nullable, min } = slot.spec!;
    // References point at nodes that exist already, so reversing lets them point forward too.
    if (nodes) return slot.allows(false) ? nodes[0] : this.random.nextInt(0, 1) ? nodes : nodes.reverse();
    const vacancies = [...(optional ? [undefined] : []), ...(nullable ? [null] : [])];
    return pick<unknown>(this.random, slot.allows(true) && min === 0 ? [[], ...vacancies] : vacancies);
  }

  /** Draws the data fields until the node passes its checks. */
  private finish(kind: unknown, unchecked: Node): Node | undefined {
    const { space } = this;
    const sources = space.sources.get(kind)!;
    for (let tries = sources.length ? 10 : 1; ; tries--) {
      const draws = sources.map((source) => this.draw(source));
      for (const { source, held } of draws) unchecked[source.name] = held;
      let node: Node | undefined;
      const [issue] = issuesOf(() => (node = admit(space.schema, unchecked)));
      if (node) {
        space.failures.set(kind, -Infinity);
        for (const draw of draws) this.origins.push({ ...draw, held: node[draw.source.name] });
        return node;
      }
      if (tries > 1) continue;
      space.failures.set(kind, (space.failures.get(kind) ?? 0) + 1);
      const isHopeless =
        space.failures.get(kind)! > MAX_FAILURES || ++this.failures > 100 * (MAX_FAILURES + space.maxNodes);
      return isHopeless ? space.failChecks(kind, issue.message) : undefined;
    }
  }

  private freshId(kind: unknown): Name {
    const source = this.space.idSources.get(kind);
    for (let tries = 0; ; tries++) {
      const id = source ? (this.draw(source).held as Name) : this.space.nthId(this.count++);
      if (!this.taken.has(id)) return (this.taken.add(id), id);
      if (source && tries > MAX_FAILURES) this.space.failChecks(kind, "its ids keep repeating.");
    }
  }
}
