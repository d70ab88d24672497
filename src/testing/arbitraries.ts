// The public generators, and the fast-check arbitrary behind them. Each grows a random tree (grow.ts) within
// its options (space.ts), and derives a sample from that: the tree, or a list of related trees, which shrink
// together (shrink.ts).

import * as fc from "fast-check";
import { schemaOf } from "../declare/brand";
import { admitTree } from "../edit/admit-tree";
import { checkSpelling, fail, issuesOf, show } from "../error";
import { share } from "../pair/share";
import type { Cursor } from "../read/cursor";
import type { Node } from "../shape/node";
import type { NameIn, Rooted, TreeShape } from "../types/model";
import { copyValue } from "../value/copy";
import { equals } from "../value/equals";
import { isObject, put, type Container } from "../value/object";
import { isPlainRecord, itemsOf, valueTypeOf } from "../value/value-type";
import { differs, listNodes, randomEdit, tryEdit, type Listing } from "./edits";
import { fork, Grower, type Chance, type Origin } from "./grow";
import { pairNodes, simplifications, type Simplification } from "./shrink";
import { TreeSpace, type ArbitraryOptions, type Constraints } from "./space";

type Tree<T extends TreeShape, Root> = Rooted<T["~model"], NoInfer<Root>>;

/**
 * Valid trees within a budget: small and large, deep and wide. They shrink by hoisting descendants,
 * dropping children and simplifying fields, and every shrink is valid too. So do your `examples`.
 */
export function arbitrary<T extends TreeShape, Root extends NameIn<T["~model"]> | undefined = undefined>(
  type: T,
  options?: ArbitraryOptions<T["~model"], Root>,
): fc.Arbitrary<Tree<T, Root>>;
export function arbitrary(type: TreeShape, options: Constraints = {}): fc.Arbitrary<unknown> {
  return new Samples(new TreeSpace(schemaOf(type), options), { derive: (tree) => [tree] });
}

/** Two equal trees that share no object, and whose keys come in different orders. */
export function equalPair<T extends TreeShape, Root extends NameIn<T["~model"]> | undefined = undefined>(
  type: T,
  options?: ArbitraryOptions<T["~model"], Root>,
): fc.Arbitrary<[Tree<T, Root>, Tree<T, Root>]>;
export function equalPair(type: TreeShape, options: Constraints = {}): fc.Arbitrary<unknown> {
  const space = new TreeSpace(schemaOf(type), options);
  return new Samples(space, { count: 2, derive: (tree) => [tree, reversedCopy(tree)] });
}

/**
 * Two trees that differ in one place: a field, a kind, a child more or less, or the order of two
 * neighbours. They never differ in ids or meta alone.
 */
export function unequalPair<T extends TreeShape, Root extends NameIn<T["~model"]> | undefined = undefined>(
  type: T,
  options?: ArbitraryOptions<T["~model"], Root>,
): fc.Arbitrary<[Tree<T, Root>, Tree<T, Root>]>;
export function unequalPair(type: TreeShape, options: Constraints = {}): fc.Arbitrary<unknown> {
  const space = new TreeSpace(schemaOf(type), options);
  const derive = (tree: Node, chance: Chance): Node[] | undefined => {
    const other =
      randomEdit(space, chance, tree, ["set", "set", "set", "retag", "swap", "swap", "insert", "remove"]) ??
      randomEdit(space, chance, tree, ["replace"]);
    return other && [tree, other];
  };
  return new Samples(space, { count: 2, areEdits: true, derive });
}

/**
 * A list of `count` trees (5 by default). Each is one random valid edit away from the one before, and
 * shares structure with it.
 */
export function versions<T extends TreeShape, Root extends NameIn<T["~model"]> | undefined = undefined>(
  type: T,
  options?: ArbitraryOptions<T["~model"], Root> & { readonly count?: number },
): fc.Arbitrary<Tree<T, Root>[]>;
export function versions(
  type: TreeShape,
  options: Constraints & { readonly count?: number } = {},
): fc.Arbitrary<unknown> {
  checkSpelling(options, ["count"]);
  const { count = 5 } = options;
  if (!Number.isInteger(count) || count < 1)
    fail("bad-argument", `Found ${show(count)} as the count; expected 1 or more.`);
  const space = new TreeSpace(schemaOf(type), options);
  const derive = (tree: Node, chance: Chance): Node[] => {
    const trees = [tree];
    while (trees.length < count) {
      const last = trees[trees.length - 1];
      trees.push(
        randomEdit(space, chance, last, ["set", "insert", "remove", "replace", "move", "move"]) ?? last,
      );
    }
    return trees;
  };
  return new Samples(space, { count, areEdits: true, derive });
}

/** An equal tree that shares only what goes by reference, with the keys of each record in reverse. */
function reversedCopy(tree: Node): Node {
  const copy = copyValue(tree, { mode: "thaw" }) as Node;
  const objects = new Set<Container>([copy]);
  for (const object of objects) {
    const type = valueTypeOf(object, false);
    const entries = isPlainRecord(object) ? Object.entries(object).reverse() : [];
    for (const [key, value] of entries) {
      delete object[key];
      put(object, key, value);
    }
    const isCollection = type === "list" || type === "Map" || type === "Set";
    for (const part of isCollection ? itemsOf(object, type) : entries.map(([, value]) => value))
      if (isObject(part)) objects.add(part);
  }
  return copyValue(copy) as Node;
}

/** How a sample comes from a random tree. */
interface Derivation {
  /** The trees of the sample, with the given one first; `undefined` for a tree that will not do. */
  derive(tree: Node, chance: Chance): Node[] | undefined;
  /** The length of a sample. Without one, a sample is a bare tree. */
  readonly count?: number;
  /** Whether each tree is a random edit of the one before. Otherwise they are all equal. */
  readonly areEdits?: boolean;
}

/** A sample's trees, with what it takes to shrink them. */
interface Sample {
  readonly trees: readonly Node[];
  /** The latest come first. */
  readonly origins: readonly Origin[];
  /** Never drawn from, only forked, so that shrinking can be replayed. */
  readonly chance: Chance;
}

/** A smaller tree is also offered with so many other random edits, in the hope of one that fails. */
const RETRIES = 6;

/** Values derived from a random tree. They shrink as that tree does. */
class Samples extends fc.Arbitrary<unknown> {
  constructor(
    private readonly space: TreeSpace,
    private readonly derivation: Derivation,
  ) {
    super();
  }

  generate(random: fc.Random, bias: number | undefined): fc.Value<unknown> {
    const { space } = this;
    const chance = { random, bias };
    const least = space.cheapest(space.roots, space.maxDepth);
    for (let tries = 0; tries < 200; tries++) {
      const grower = new Grower(space, chance);
      const budget = least + Math.round(portion(chance) * (space.maxNodes - least));
      const node = grower.growTree(budget);
      const trees = node && this.derivation.derive(admitTree(space.schema, node), chance);
      if (trees) return this.offer({ trees, origins: grower.origins, chance: fork(chance) });
    }
    fail(
      "cannot-generate",
      "Found no sample in 200 tries: the checks are too strict, or only one tree fits the budget.",
    );
  }

  canShrinkWithoutContext(value: unknown): value is unknown {
    return this.fromExample(value) !== undefined;
  }

  shrink(value: unknown, context: unknown): ReturnType<fc.Arbitrary<unknown>["shrink"]> {
    const values = this.shrinks((context as Sample | undefined) ?? this.fromExample(value));
    // fast-check 4 wants its own Stream; 5 has none, and takes any iterator.
    const Stream = Reflect.get(fc, "Stream") as typeof fc.Stream | undefined;
    return Stream ? new Stream(values) : (values as never);
  }

  private offer(sample: Sample): fc.Value<unknown> {
    const { trees } = sample;
    return new fc.Value(this.derivation.count === undefined ? trees[0] : [...trees], sample);
  }

  /** A user's example as a sample, if its trees are valid and related as a sample's are. */
  private fromExample(value: unknown): Sample | undefined {
    const { space } = this;
    const { count, areEdits } = this.derivation;
    const given: unknown = count === undefined ? [value] : value;
    if (!Array.isArray(given) || given.length !== (count ?? 1)) return undefined;
    const trees: Node[] = [];
    for (const item of given) {
      if (issuesOf(() => trees.push(admitTree(space.schema, item))).length > 0) return undefined;
      const [tree, last] = [trees.at(-1)!, trees.at(-2)];
      if (!space.hasRoots(tree)) return undefined;
      if (last && !(areEdits ? differs(space, last, tree) : equals(last, tree))) return undefined;
    }
    return { trees, origins: [], chance: { random: fixedRandom(0x2545f491), bias: undefined } };
  }

  private *shrinks(sample: Sample | undefined): Generator<fc.Value<unknown>> {
    if (!sample) return;
    const { space } = this;
    const { derive, areEdits } = this.derivation;
    const listings = sample.trees.slice(0, areEdits ? Infinity : 1).map((tree) => listNodes(space, tree));
    const pairings = listings.slice(1).map((listing, at) => pairNodes(listings[at], listing));
    const [first] = listings;
    for (const edit of simplifications(first, sample.chance, sample.origins)) {
      const tree = tryEdit(first, true, () => edit.apply(first.tree, edit.targets));
      if (!tree || tree === first.tree) continue;
      const origins = edit.origins ? [...edit.origins(), ...sample.origins] : sample.origins;
      const inStep = pairings.length > 0 && applyToEach(listings, pairings, edit);
      if (inStep) yield this.offer({ ...sample, trees: inStep, origins });
      const chance = fork(sample.chance);
      for (let tries = areEdits ? RETRIES : 1; tries > 0; tries--) {
        const trees = derive(tree, chance);
        if (trees) yield this.offer({ ...sample, trees, origins });
      }
    }
  }
}

/** How much of the budget a tree may use. Edge cases aside, half are spread evenly and half favour small trees. */
function portion({ random, bias }: Chance): number {
  if (bias !== undefined && random.nextInt(1, 2 * bias) === 1) return random.nextInt(0, 1);
  return (random.nextInt(0, 1000) / 1000) ** (random.nextInt(0, 1) ? 1 : 3);
}

/** Simplifies each of a line of versions in the same way, if that keeps the edits between them. */
function applyToEach(
  listings: Listing[],
  pairings: Map<Cursor, Cursor>[],
  edit: Simplification,
): Node[] | undefined {
  const [{ space }] = listings;
  const trees: Node[] = [];
  let { targets } = edit;
  for (const [at, listing] of listings.entries()) {
    if (at > 0) targets = targets.flatMap((target) => pairings[at - 1].get(target) ?? []);
    if (targets.length < edit.targets.length) return undefined;
    const tree = tryEdit(listing, false, () => edit.apply(listing.tree, targets));
    const last = trees.at(-1);
    if (!tree || (last && !differs(space, last, tree))) return undefined;
    trees.push(last ? share(space.schema, last, tree) : tree);
  }
  return trees;
}

/** fast-check hands over no source of randomness with an example, so shrinking one uses this xorshift. */
function fixedRandom(seed: number): fc.Random {
  const from = (state: number): object => {
    const next = (): number => {
      state ^= state << 13;
      state ^= state >>> 17;
      return (state ^= state << 5);
    };
    // Early releases of fast-check 4 call it `unsafeNext`.
    return { next, unsafeNext: next, clone: () => from(state), getState: () => [state] };
  };
  return new fc.Random(from(seed) as fc.RandomGenerator);
}
