import { settleAfter } from "../edit/settle";
import { issuesOf, show, TreeError } from "../error";
import { HOLE, type Spot } from "../match/spot";
import { slotIndex, type Node, type Schema } from "../shape/schema";
import { append, copyRecord, putOrDelete } from "../value/object";
import { isPlacing, shellValue, type Edit, type Placing, type Setting } from "./edits";

/** Why some edits do not go together. */
export class Fault {
  constructor(
    readonly type: "cycle" | "remove" | "schema",
    readonly message: string,
    /** The edits known to take part. */
    readonly culprits: readonly Edit[] = [],
  ) {}
}

/** The base with some edits applied, if that is a valid tree that shows them all. It shares what it can with `like`. */
export function assemble(schema: Schema, root: Spot, edits: readonly Edit[], like: Node): Node | Fault {
  const plan = new Plan(root, edits);
  const tops = plan.childrenOf(undefined);
  if (tops.length !== 1) return new Fault("schema", `The tree would have ${tops.length} roots.`);

  const contents = new Map<Spot, Child[]>();
  const todo = [tops[0].item];
  for (const item of todo) {
    if (!plan.isDirty(item)) continue;
    contents.set(item, plan.childrenOf(item));
    for (const child of contents.get(item)!) todo.push(child.item);
  }
  const loss = plan.findLoss(contents);
  if (loss) return loss;

  const built = new Map<Spot, Node>();
  const nodeOf = (item: Spot): Node | null => built.get(item) ?? (item.node === HOLE ? null : item.node);
  for (const [item, children] of [...contents].reverse()) {
    const node = copyRecord(item.node);
    for (const { name } of item.cursor.kind.slots) putOrDelete(node, name, shellValue(item, name));
    for (const { key, value } of plan.settings.get(item) ?? []) putOrDelete(node, key, value);
    const kind = schema.kindOf(node);
    for (const { name } of kind.slots) if (Array.isArray(node[name])) node[name] = [];
    for (const { item: child, spot } of children) {
      const slot = spot.cursor.slot!;
      const content = node[slot];
      const fits =
        slotIndex(kind, slot) >= 0 && (spot.cursor.index === undefined ? !content : Array.isArray(content));
      if (!fits)
        return new Fault("schema", `The slot ${show(slot)} would have no room for all of its nodes.`);
      if (Array.isArray(content)) content.push(nodeOf(child));
      else node[slot] = nodeOf(child);
    }
    built.set(item, node);
  }
  let tree: Node | undefined;
  const issues = issuesOf(() => (tree = settleAfter(schema, like, nodeOf(tops[0].item), "as stored")));
  return tree ?? new Fault("schema", new TreeError(issues).message);
}

/** An item, and the spot that says in which slot it stands. */
interface Child {
  readonly item: Spot;
  readonly spot: Spot;
}

/** Edits, sorted by the items that they touch. */
class Plan {
  readonly settings = new Map<Spot, Setting[]>();
  private readonly arrivals = new Map<Spot | undefined, Placing[]>();
  private readonly placings = new Map<Spot, Placing>();
  private readonly removed = new Set<Spot>();
  private readonly dirty = new Set<Spot>();

  constructor(
    private readonly root: Spot,
    private readonly edits: readonly Edit[],
  ) {
    for (const edit of edits) {
      if (edit.type === "set") append(this.settings, edit.item, edit);
      else if (edit.type === "remove") this.removed.add(edit.item);
      else {
        append(this.arrivals, edit.parent, edit);
        this.placings.set(edit.item, edit);
      }
    }
    for (const edit of edits) {
      this.touch(edit.type === "set" ? edit.item : edit.type === "insert" ? undefined : edit.item.parent);
      if (isPlacing(edit)) this.touch(edit.parent);
    }
  }

  /** A new node that holds old ones is always rebuilt, since those may have gone elsewhere. */
  isDirty(item: Spot): boolean {
    return this.dirty.has(item) || item.holdsMatch;
  }

  childrenOf(parent: Spot | undefined): Child[] {
    const stays = (item: Spot): boolean =>
      !item.partner && !this.placings.has(item) && !this.removed.has(item);
    const kept = (parent?.unfold() ?? [this.root]).filter(stays);
    const ranked = kept.map((item) => ({ item, spot: item, after: item.cursor.index ?? 0, rank: -Infinity }));
    return [...ranked, ...(this.arrivals.get(parent) ?? [])].sort(
      (a, b) => a.after - b.after || a.rank - b.rank || a.spot.order - b.spot.order,
    );
  }

  /** Finds an edit that would not show in the tree, or a removal that would take too much with it. */
  findLoss(reached: ReadonlyMap<Spot, unknown>): Fault | undefined {
    for (const edit of this.edits) {
      if (edit.type === "remove") {
        const isSafe = edit.spares.every(
          ({ item, unless }) => this.placings.has(item) || this.removed.has(unless?.item as Spot),
        );
        if (!isSafe)
          return new Fault("remove", "The removal would take along a node that neither side removed.");
        continue;
      }
      let item = edit.type === "set" ? edit.item : edit.parent;
      if (!item || reached.has(item)) continue;
      const line = new Set<Spot>();
      for (; item && !line.has(item); item = this.parentOf(item)) line.add(item);
      if (!item) return new Fault("remove", "The change lies in a part that is not in the tree.");
      const moves = [...line].flatMap((member) => this.placings.get(member) ?? []);
      return new Fault("cycle", "The moves would put a node inside itself.", moves);
    }
    return undefined;
  }

  private parentOf(item: Spot): Spot | undefined {
    return (this.placings.get(item) ?? item).parent;
  }

  private touch(item: Spot | undefined): void {
    for (; item && !this.dirty.has(item); item = this.parentOf(item)) this.dirty.add(item);
  }
}
