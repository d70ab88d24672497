// `share`: a tree equal to `next` that reuses the objects of `previous`. The two are paired, and the parts
// that changed are rebuilt from the bottom up around the old ones.

import { admitAfter, admitTree } from "../edit/admit-tree";
import { transform } from "../edit/draft/write-back";
import { rootCursor } from "../read/cursor";
import { scopeAt } from "../read/position";
import { SKIP, STOP } from "../read/signals";
import { thawTree } from "../read/thaw";
import { traverse, type Visit } from "../read/traverse";
import { runPass } from "../rewrite/pass";
import { differenceIn } from "../shape/kernels";
import type { Kind } from "../shape/kind";
import type { Node } from "../shape/node";
import { lenientView, type Schema } from "../shape/schema";
import { spliced, type Splice } from "../shape/splice";
import { undrafted } from "../value/fast-copy";
import { digester, toNumber, type Digest } from "../value/hash";
import { append } from "../value/list";
import { isObject } from "../value/object";
import type { Scope } from "../value/scope";
import { gettersOf } from "../value/value-type";
import { shareComments } from "./comments";
import { Occurrence, subtreesOf } from "./occurrence";
import { Pairer, SEARCH_RATIO, unpairedWithoutIds } from "./pairer";

/** Within the parts that both trees share, a copy of a new node is looked for only among the first so many nodes. */
const SEARCHED = 100;

/** With `once`, no node of the result stands in two places. */
export function share(schema: Schema, previous: unknown, next: unknown, once = false): Node {
  return transform(schema, previous, (base) => {
    const [given, reused] = [undrafted(next), new Set<Node>()];
    const shared = admitSharing(schema, base, given, reused);
    const tree = shared === base ? base : shareComments(schema, shared, given, reused);
    return once ? withoutRepeats(schema, tree) : tree;
  });
}

/** The tree with a copy in each place of a node but its first. */
function withoutRepeats(schema: Schema, tree: Node): Node {
  const seen = new Set<Node>();
  const rule: Visit = (node) => (seen.has(node) ? thawTree(schema, node) : void seen.add(node));
  return admitTree(schema, runPass(schema, { root: rootCursor(schema, tree), rule, isTopDown: true }));
}

/**
 * Admits a tree with the parts of `base` in place of equal ones. It is paired as it comes, so only what is
 * new in it is checked and copied. Given `taken`, it also looks by content for parts that the pairing missed,
 * and adds there the top of each old subtree that it uses.
 */
export function admitSharing(schema: Schema, base: Node, next: unknown, taken?: Set<Node>): Node {
  // It need not be valid yet: a node of an unknown kind is a leaf. But a copy must keep its meta,
  // and the kind and children that a class gave it, which only `admit` sees to.
  const isAdmittedFirst = schema.meta || schema.untagged || (isObject(next) && gettersOf(next).length > 0);
  const root = new Occurrence(
    lenientView(schema),
    (isAdmittedFirst ? admitTree(schema, next) : undrafted(next)) as Node,
    true,
  );
  const sharer = new Sharer(new Occurrence(schema, base, false), root);
  const changed = subtreesOf([root], (part) => !part.isWhole && !part.isScalar);

  const reused = new Map<Occurrence, Node>();
  const built = new Map<Occurrence, Node>();
  const oldOf = (part: Occurrence): Node | undefined =>
    part.isWhole ? part.partner!.node : reused.get(part);
  for (const part of changed.reverse()) {
    const splices: Splice[] = [];
    let mayBeOld = true;
    for (const child of part.unfold()) {
      if (child.isScalar) continue;
      const old = oldOf(child);
      const node = old ?? built.get(child)!;
      mayBeOld &&= old !== undefined;
      if (old && schema.isDescribed) taken?.add(old);
      if (node !== child.node) splices.push({ slot: child.via, at: child.at, count: 1, items: [node] });
    }
    const node = splices.length ? Object.freeze(spliced(part.kind, part.node, splices)) : part.node;
    const partner = part.partner?.node;
    const old =
      mayBeOld &&
      (partner && !differenceIn(schema, partner, node, scopeAt(part))
        ? partner
        : taken && part.id === undefined && sharer.findEqual(part, node));
    (old ? reused : built).set(part, old || node);
  }
  return admitAfter(schema, base, oldOf(root) ?? built.get(root) ?? root.node);
}

class Sharer extends Pairer {
  /** The subtrees that the later tree has taken over as they are. */
  private readonly common = new Set<Node>();
  private readonly digests: ((value: unknown, scope?: Scope) => Digest)[];
  private byKind: Map<Kind, Node[]> | undefined;
  private readonly byContent = new Map<number, Node>();

  constructor(
    private readonly earlier: Occurrence,
    later: Occurrence,
  ) {
    super();
    this.digests = [earlier, later].map(({ node }) => digester(node));
    if (earlier.id === later.id && earlier.tag === later.tag) this.pair(earlier, later);
    this.add(earlier);
    this.add(later);
    this.descend();
    this.search(SEARCH_RATIO);
  }

  protected override pair(old: Occurrence, next: Occurrence, isWhole?: boolean): void {
    if (old.node === next.node && old.isNode) this.common.add(old.node);
    super.pair(old, next, isWhole);
  }

  /** A wrong guess loses no sharing, since `findEqual` makes up for it. */
  protected pairRest(allOlds: readonly Occurrence[], allNews: readonly Occurrence[]): void {
    const [olds, news] = [allOlds, allNews].map(unpairedWithoutIds);
    let kept = 0;
    if (olds.length === news.length)
      olds.forEach((old, at) => this.isEqual(old, news[at]) && (kept++, this.pair(old, news[at], true)));
    // Digests are costly, and of no use if most stayed in place, or if what is equal has been paired by identity.
    if (olds.length + news.length > 4 * kept + 2 && this.common.size === 0)
      this.pairByKey(olds, news, (part) => toNumber(this.digests[+part.isLater](part.node, scopeAt(part))));
    this.pairByKey(olds, news, ({ tag }) => tag);
  }

  /** Finds an earlier subtree by content. The pairing misses one that moved, or that now stands twice. */
  findEqual(part: Occurrence, node: Node): Node | undefined {
    const { kind, schema } = part;
    const scope = scopeAt(part);
    if (!this.byKind) {
      const byKind = (this.byKind = new Map());
      let count = 0;
      const gather = (signal: (old: Node) => unknown): unknown =>
        traverse(
          rootCursor(schema, this.earlier.node),
          (old, cursor) => (append(byKind, cursor.kind, old), signal(old)),
        );
      gather((old) => this.common.has(old) && SKIP);
      if (this.common.size > 0) gather(() => ++count > SEARCHED && STOP);
    }
    for (const old of this.byKind.get(kind)?.splice(0) ?? [])
      this.byContent.set(toNumber(this.digests[0](old, scope)), old);
    const old = this.byContent.get(toNumber(this.digests[1](part.node, scope)));
    return old && !differenceIn(schema, old, node, scope) ? old : undefined;
  }
}
