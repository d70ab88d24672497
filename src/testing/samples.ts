import * as fc from "fast-check";
import { admitTree } from "../edit/admit-tree";
import { fail, issuesOf } from "../error";
import { share } from "../pair/share";
import type { Cursor } from "../read/cursor";
import type { Node } from "../shape/node";
import { equals } from "../value/equals";
import { attempt, censusOf, differs, type Census } from "./census";
import { fork, Grower, type Chance, type Origin } from "./grow";
import { simplifications, type Simplification } from "./shrink";
import type { TreeSpace } from "./space";
import { twinsOf } from "./twins";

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
export class Samples extends fc.Arbitrary<unknown> {
  constructor(
    private readonly space: TreeSpace,
    private readonly derivation: Derivation,
  ) {
    super();
  }

  generate(random: fc.Random, bias: number | undefined): fc.Value<unknown> {
    const { space } = this;
    const chance = { random, bias };
    const least = space.sizes.cheapest(space.roots, space.maxDepth);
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
    return this.adopt(value) !== undefined;
  }

  shrink(value: unknown, context: unknown): ReturnType<fc.Arbitrary<unknown>["shrink"]> {
    const values = this.shrinks((context as Sample | undefined) ?? this.adopt(value));
    // fast-check 4 wants its own Stream; 5 has none, and takes any iterator.
    const Stream = Reflect.get(fc, "Stream") as typeof fc.Stream | undefined;
    return Stream ? new Stream(values) : (values as never);
  }

  private offer(sample: Sample): fc.Value<unknown> {
    const { trees } = sample;
    return new fc.Value(this.derivation.count === undefined ? trees[0] : [...trees], sample);
  }

  /** A user's example as a sample, if its trees are valid and related as a sample's are. */
  private adopt(value: unknown): Sample | undefined {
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
    const censuses = sample.trees.slice(0, areEdits ? Infinity : 1).map((tree) => censusOf(space, tree));
    const twins = censuses.slice(1).map((census, at) => twinsOf(censuses[at], census));
    const [first] = censuses;
    for (const edit of simplifications(space, first, sample.origins, sample.chance)) {
      const tree = attempt(space, first, true, () => edit.apply(first.tree, edit.targets));
      if (!tree || tree === first.tree) continue;
      const origins = edit.origins ? [...edit.origins(), ...sample.origins] : sample.origins;
      const inStep = twins.length > 0 && applyToEach(space, censuses, twins, edit);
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
  space: TreeSpace,
  censuses: readonly Census[],
  twins: readonly ReadonlyMap<Cursor, Cursor>[],
  edit: Simplification,
): Node[] | undefined {
  const trees: Node[] = [];
  let { targets } = edit;
  for (const [at, census] of censuses.entries()) {
    if (at > 0) targets = targets.flatMap((target) => twins[at - 1].get(target) ?? []);
    if (targets.length < edit.targets.length) return undefined;
    const tree = attempt(space, census, false, () => edit.apply(census.tree, targets));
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
