// The one way of matching the nodes of two trees, behind `share`, `diff` and `merge`. Nodes match by id,
// else by identity, content or likeness: first among the children of a matched pair, then anywhere among
// what is left over. Any matching gives correct results; a better one gives smaller ones.

import type { Path } from "../error";
import { strictDifference } from "../value/equals";
import { digester, toNumber, type Digest } from "../value/hash";
import { append } from "../value/object";
import { pairByLikeness, type ContentOf } from "./likeness";
import { HOLE, type Spot } from "./spot";

/** Inside a removed or an added subtree, equal content of fewer objects than this is taken for chance. */
const TELLING_SIZE = 4;

/** Where a spot is known to differ from another: at `path`, read from `at` on. It spares comparing twice. */
interface Clue {
  readonly against: Spot;
  readonly path: Path;
  readonly at: number;
}

/** The unmatched spots of one tree. */
class Leftovers {
  /** Not yet offered to the other side. */
  fresh: Spot[] = [];
  /** Offered, but not yet unfolded. */
  frontier: Spot[] = [];
  readonly open = new Set<Spot>();
  readonly byKey = new Map<unknown, Spot[]>();
  readonly digest: (value: unknown) => Digest;

  constructor(root: Spot) {
    this.digest = digester(root.node);
  }

  add(spot: Spot): void {
    if (spot.partner || spot.node === HOLE) return;
    this.open.add(spot);
    this.fresh.push(spot);
  }
}

/** Sets `partner` on the spots of two trees. The roots are paired if `pairsRoots`, or if their ids agree. */
export function matchTrees(earlier: Spot, later: Spot, pairsRoots: boolean): void {
  new Matcher([new Leftovers(earlier), new Leftovers(later)]).run(
    earlier,
    later,
    pairsRoots || earlier.id === later.id,
  );
}

class Matcher {
  /** Later spots whose children are yet to be matched. */
  private readonly todo: Spot[] = [];
  private readonly clues = new Map<Spot, Clue>();

  constructor(private readonly sides: readonly [Leftovers, Leftovers]) {}

  private readonly contentOf: ContentOf = (node, isLater) => toNumber(this.sides[+isLater].digest(node));

  run(earlier: Spot, later: Spot, pairsRoots: boolean): void {
    const { sides } = this;
    if (pairsRoots) this.pair(earlier, later);
    sides[0].add(earlier);
    sides[1].add(later);
    this.descend();
    while (sides[0].open.size > 0 && sides[1].open.size > 0) {
      const fresh = sides.flatMap((side) => side.fresh.splice(0));
      for (const spot of fresh)
        this.offer(spot, spot.id === undefined ? spot.node : `${typeof spot.id} ${spot.id}`);
      for (const spot of fresh) {
        if (spot.partner) continue;
        const side = sides[+spot.isLater];
        side.frontier.push(spot);
        const digest = spot.id === undefined && side.digest(spot.node);
        if (digest && (spot.parent?.partner || digest.size >= TELLING_SIZE))
          this.offer(spot, toNumber(digest));
      }
      if (fresh.length > 0) continue;
      // The narrower side goes first, so that a large subtree that was only wrapped is mostly left folded.
      const [a, b] = sides.map(({ frontier }) => frontier.length || Infinity);
      if (a === Infinity && b === Infinity) return;
      const side = sides[+(b <= a)];
      for (const spot of side.frontier.splice(0))
        if (!spot.partner) for (const child of spot.unfold()) side.add(child);
    }
  }

  /** Pairs a leftover with one of the other side that has the same key, or lets it wait for one. */
  private offer(spot: Spot, key: unknown): void {
    if (spot.partner) return;
    const waiting = this.sides[+!spot.isLater].byKey.get(key);
    let other: Spot | undefined;
    while ((other = waiting?.pop())?.partner);
    if (!other) return append(this.sides[+spot.isLater].byKey, key, spot);
    if (spot.isLater) this.pair(other, spot);
    else this.pair(spot, other);
    this.descend();
  }

  private readonly pair = (old: Spot, next: Spot, isWhole = old.node === next.node): void => {
    old.partner = next;
    next.partner = old;
    this.enlist(old);
    this.enlist(next);
    // An unfolded spot's descendants may be on offer, so they must be paired one by one.
    if (isWhole && !old.children && !next.children) old.isWhole = next.isWhole = true;
    else this.todo.push(next);
  };

  private enlist(spot: Spot): void {
    const { open } = this.sides[+spot.isLater];
    if (open.size > 0) open.delete(spot);
    for (let above = spot.parent; above && !above.partner && !above.holdsMatch; above = above.parent)
      above.holdsMatch = true;
  }

  private descend(): void {
    for (let next: Spot | undefined; (next = this.todo.pop());) {
      const old = next.partner!;
      if (!old.children && !next.children && this.isEqual(old, next)) {
        old.isWhole = next.isWhole = true;
        continue;
      }
      const clue = this.clues.get(next);
      this.clues.delete(next);
      for (const { name } of next.cursor.kind.slots) {
        const [olds, news] = [old.childrenIn(name), next.childrenIn(name)];
        if (clue?.against === old && clue.path[clue.at] === name) this.useClue(olds, news, clue);
        this.matchSlot(olds, news);
      }
      for (const child of old.unfold()) this.sides[0].add(child);
      for (const child of next.unfold()) this.sides[1].add(child);
    }
  }

  private isEqual(old: Spot, next: Spot): boolean {
    if (this.clues.get(next)?.against === old) return false;
    const path = strictDifference(old.node, next.node);
    if (path) this.clues.set(next, { against: old, path, at: 0 });
    return !path;
  }

  /** The comparison that failed went through this slot, so it found the items before that point equal. */
  private useClue(olds: readonly Spot[], news: readonly Spot[], { path, at }: Clue): void {
    const isList = news[0]?.cursor.index !== undefined;
    const index = isList ? path[at + 1] : 0;
    if (typeof index !== "number" || !olds[index] || !news[index]) return;
    this.clues.set(news[index], { against: olds[index], path, at: at + (isList ? 2 : 1) });

    for (let item = 0; item < index; item++)
      if (!olds[item].partner && !news[item].partner) this.pair(olds[item], news[item], true);
  }

  private matchSlot(allOlds: readonly Spot[], allNews: readonly Spot[]): void {
    let [olds, news] = [allOlds, allNews].map(unmatched);
    const isSame = (old: Spot, next: Spot): boolean => {
      if (old.id !== next.id) return false;
      const isWhole =
        old.node === next.node || (old.id === undefined && !old.children && this.isEqual(old, next));
      if (isWhole || old.id !== undefined) this.pair(old, next, isWhole);
      return old.partner !== undefined;
    };
    let start = 0;
    while (start < olds.length && start < news.length && isSame(olds[start], news[start])) start++;
    while (start < olds.length && start < news.length && isSame(olds.at(-1)!, news.at(-1)!)) {
      olds.pop();
      news.pop();
    }
    if (start === olds.length || start === news.length) return;

    this.pairByKey(olds, news, ({ id, node }) => id ?? node);
    [olds, news] = [olds, news].map((spots) => unmatched(spots).filter(({ id }) => id === undefined));
    if (olds.length === 0 || news.length === 0) return;
    if (olds.length + news.length > 2)
      this.pairByKey(olds, news, ({ node, isLater }) => this.contentOf(node, isLater));
    pairByLikeness(allOlds, allNews, this.contentOf, this.pair);
  }

  private pairByKey(olds: readonly Spot[], news: readonly Spot[], keyOf: (spot: Spot) => unknown): void {
    const byKey = new Map<unknown, Spot[]>();
    for (const old of unmatched(olds).reverse()) append(byKey, keyOf(old), old);
    for (const next of unmatched(news)) {
      const old = byKey.get(keyOf(next))?.pop();
      if (old) this.pair(old, next);
    }
  }
}

function unmatched(spots: readonly Spot[]): Spot[] {
  return spots.filter(({ partner }) => !partner);
}
