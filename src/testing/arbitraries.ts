import * as fc from "fast-check";
import { settle } from "../edit/settle";
import { fail, show } from "../error";
import { schemaOf } from "../schema/brand";
import type { Node } from "../shape/schema";
import type { AnyTreeType, KindIn, Model, Named, NameIn } from "../types/model";
import { copyValue } from "../value/copy";
import { put, type Container, type Sort } from "../value/object";
import { reduce } from "../value/reduce";
import { Grower } from "./grow";
import { Plan, type Wishes } from "./plan";
import { shrink, type Sample } from "./shrink";
import { step } from "./steps";

type Generators<Fields> = { readonly [Name in keyof Fields]?: fc.Arbitrary<Fields[Name]> };

export interface ArbitraryOptions<M extends Model, Root = NameIn<M>> {
  /** The kind or group of the root. */
  readonly root?: Root;
  /** The most nodes. The default is 50. */
  readonly maxNodes?: number;
  /** The most levels; a lone root is one level. By default only `maxNodes` bounds them. */
  readonly maxDepth?: number;
  /** Generators for data fields, by kind: `{ text: { value: fc.lorem() } }`. `_` serves every kind. */
  readonly fields?: { readonly [Kind in keyof M["inputs"]]?: Generators<M["inputs"][Kind]> } & {
    readonly _?: { readonly [field: string]: fc.Arbitrary<unknown> };
  };
}

type Tree<T extends AnyTreeType, Root> = Named<T["~model"], NoInfer<Root>>;

/**
 * Valid trees within a budget: small and large, deep and wide. They shrink by hoisting descendants,
 * dropping children and simplifying fields, and every shrink is valid too.
 */
export function arbitrary<T extends AnyTreeType, Root extends NameIn<T["~model"]> = KindIn<T["~model"]>>(
  type: T,
  options?: ArbitraryOptions<T["~model"], Root>,
): fc.Arbitrary<Tree<T, Root>>;
export function arbitrary(type: AnyTreeType, options: Wishes = {}): fc.Arbitrary<unknown> {
  return new Trees(new Plan(schemaOf(type), options), 1, (tree) => tree);
}

/** Two equal trees that share no object, and whose keys come in different orders. */
export function equalPair<T extends AnyTreeType, Root extends NameIn<T["~model"]> = KindIn<T["~model"]>>(
  type: T,
  options?: ArbitraryOptions<T["~model"], Root>,
): fc.Arbitrary<[Tree<T, Root>, Tree<T, Root>]>;
export function equalPair(type: AnyTreeType, options: Wishes = {}): fc.Arbitrary<unknown> {
  return new Trees(new Plan(schemaOf(type), options), 1, (tree) => [
    tree,
    reduce(tree, {
      leaf: (value) => copyValue(value, { field: "", mode: "thaw" }),
      branch: mirror,
      collectionsAreLeaves: true,
    }),
  ]);
}

/**
 * Two trees that differ in one place: a field, a kind, a child more or less, or the order of two
 * neighbours. They never differ in ids alone.
 */
export function unequalPair<T extends AnyTreeType, Root extends NameIn<T["~model"]> = KindIn<T["~model"]>>(
  type: T,
  options?: ArbitraryOptions<T["~model"], Root>,
): fc.Arbitrary<[Tree<T, Root>, Tree<T, Root>]>;
export function unequalPair(type: AnyTreeType, options: Wishes = {}): fc.Arbitrary<unknown> {
  const plan = new Plan(schemaOf(type), options);
  return new Trees(plan, RETRIES, (tree, random) => {
    const other =
      step(plan, random, tree, ["set", "set", "set", "retag", "swap", "swap", "insert", "remove"]) ??
      step(plan, random, tree, ["replace"]);
    return other && [tree, other];
  });
}

/**
 * A list of `count` trees (5 by default). Each is one random valid edit away from the one before, and
 * shares structure with it.
 */
export function versions<T extends AnyTreeType, Root extends NameIn<T["~model"]> = KindIn<T["~model"]>>(
  type: T,
  options?: ArbitraryOptions<T["~model"], Root> & { readonly count?: number },
): fc.Arbitrary<Tree<T, Root>[]>;
export function versions(
  type: AnyTreeType,
  options: Wishes & { readonly count?: number } = {},
): fc.Arbitrary<unknown> {
  const { count = 5 } = options;
  if (!Number.isInteger(count) || count < 1)
    fail("bad-argument", `Found ${show(count)} as the count; expected 1 or more.`);
  const plan = new Plan(schemaOf(type), options);
  return new Trees(plan, RETRIES, (tree, random) => {
    const trees = [tree];
    while (trees.length < count) {
      const last = trees[trees.length - 1];
      trees.push(step(plan, random, last, ["set", "insert", "remove", "replace", "move", "move"]) ?? last);
    }
    return trees;
  });
}

/** A smaller tree gets other random edits, so each is offered with several, in the hope of one that fails. */
const RETRIES = 6;

/** Values derived from a random tree. They shrink as that tree does. */
class Trees extends fc.Arbitrary<unknown> {
  constructor(
    private readonly plan: Plan,
    private readonly triesPerShrink: number,
    /** Gives `undefined` for a tree that will not do. */
    private readonly derive: (tree: Node, random: fc.Random) => unknown,
  ) {
    super();
  }

  generate(random: fc.Random): fc.Value<unknown> {
    const { plan } = this;
    const least = plan.sizes.cheapest(plan.roots, plan.maxDepth);
    for (let tries = 0; tries < 200; tries++) {
      // Half of the budgets are spread evenly, and half favour small trees.
      const share = (random.nextInt(0, 1000) / 1000) ** (random.nextInt(0, 1) ? 1 : 3);
      const grower = new Grower(plan, random);
      const node = grower.grow(
        plan.roots,
        least + Math.round(share * (plan.maxNodes - least)),
        plan.maxDepth,
      );
      const sample = node && {
        tree: settle(plan.schema, node),
        origins: grower.origins,
        random: random.clone(),
      };
      const value = sample && this.derive(sample.tree, random);
      if (value) return new fc.Value(value, sample);
    }
    fail(
      "cannot-generate",
      "Found no sample in 200 tries: the checks are too strict, or only one tree fits the budget.",
    );
  }

  // eslint-disable-next-line @typescript-eslint/no-unused-vars
  canShrinkWithoutContext(_: unknown): _ is unknown {
    return false;
  }

  shrink(_: unknown, sample: unknown): ReturnType<fc.Arbitrary<unknown>["shrink"]> {
    const values = this.shrinks(sample as Sample | undefined);
    // fast-check 4 wants its own Stream; 5 has none, and takes any iterator.
    const Stream = Reflect.get(fc, "Stream") as typeof fc.Stream | undefined;
    return Stream ? new Stream(values) : (values as never);
  }

  private *shrinks(sample: Sample | undefined): Generator<fc.Value<unknown>> {
    for (const smaller of sample ? shrink(this.plan, sample) : []) {
      const random = smaller.random.clone();
      for (let tries = 0; tries < this.triesPerShrink; tries++) {
        const value = this.derive(smaller.tree, random);
        if (value) yield new fc.Value(value, smaller);
      }
    }
  }
}

/** A frozen container with its keys in reverse. */
function mirror(_: Sort, parts: unknown[], keys: readonly string[] | undefined): unknown {
  if (!keys) return Object.freeze(parts);
  const record: Container = {};
  for (let at = keys.length - 1; at >= 0; at--) put(record, keys[at], parts[at]);
  return Object.freeze(record);
}
