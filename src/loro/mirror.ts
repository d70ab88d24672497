// Keeps the cells in step with the LoroTree, so that building a tree needs no call into WebAssembly. It
// learns what to read again from the document's operations. Loro's events would come too late for a reader
// that is itself a subscriber, cost a diff on each import, and say nothing of what happens beneath a deleted
// node.

import type {
  ContainerID,
  Frontiers,
  IdSpan,
  JsonChange,
  JsonOpID,
  LoroDoc,
  LoroMap,
  LoroTree,
  LoroTreeNode,
  OpId,
  PeerID,
  TreeID,
} from "loro-crdt";
import type { Name, Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { copyValue } from "../value/copy";
import { append } from "../value/list";
import { isRecord, put } from "../value/object";
import { Cell, NO_FLAGS, NONE } from "./cell";
import { pathIn, readData, SLOT, type StoredMap } from "./format";
import { commitState, using } from "./handles";
import { hasOtherTypist, strandedTexts } from "./text";

/** The parent that Loro gives to a deleted node. */
const TRASH = "2147483647@18446744073709551615";

/** Lists of cells by a key that few of them share. */
class CellsBy<K> {
  private readonly lists = new Map<K, Cell[]>();

  get(key: K): readonly Cell[] {
    return this.lists.get(key) ?? NONE;
  }

  add(key: K | undefined, cell: Cell): void {
    if (key !== undefined) append(this.lists, key, cell);
  }

  delete(key: K | undefined, cell: Cell): void {
    const list = key === undefined ? undefined : this.lists.get(key);
    list?.splice(list.indexOf(cell), 1);
  }
}

export class Mirror {
  readonly tree: LoroTree;
  /** Holds the roots. */
  readonly top = new Cell("0@0");
  readonly withId = new CellsBy<Name>();
  /** By a parent's key, the cells that have left it. */
  readonly formerChildren = new CellsBy<string>();
  /** The cells to read again, whatever the operations say. */
  readonly toRead = new Set<TreeID>();
  /** The cells to build again, although the document says the same of them. */
  readonly toBuild = new Set<Cell>();
  /** The cells that Loro has deleted although they hold more than their maker's insertion. */
  readonly undone = new Set<Cell>();
  /** Whether all operations were committed when it last caught up. If not, they may be by now. */
  isCommitted = true;
  private readonly cells = new Map<TreeID, Cell>();
  /** The committed version that the cells are of, if they are of one. */
  private version: Frontiers | undefined;
  /** How many operations that version has, if it was the latest. It is far quicker to compare. */
  private operations = 0;

  constructor(
    private readonly schema: Schema,
    readonly doc: LoroDoc,
    name: string,
  ) {
    this.tree = doc.getTree(name);
  }

  find(key: TreeID): Cell | undefined {
    return this.cells.get(key);
  }

  cellFor(key: TreeID): Cell {
    let cell = this.cells.get(key);
    if (!cell) this.cells.set(key, (cell = new Cell(key)));
    return cell;
  }

  withNode<R>(key: TreeID, use: (node: LoroTreeNode) => R): R {
    return using(this.tree.getNodeByID(key)!, use);
  }

  mapOf(cell: Cell): StoredMap {
    return this.withNode(cell.key, ({ data }) => using(data, (map) => map.toJSON()));
  }

  /** Reads what has changed, and calls `touch` for each such cell and each parent that it has left. */
  catchUp(touch: (cell: Cell) => void): void {
    const { doc, toRead } = this;

    const operations = doc.isDetached() ? NaN : doc.opCount();
    for (const cell of this.toBuild) touch(cell);
    this.toBuild.clear();
    if (toRead.size === 0 && operations === this.operations) return;
    // Operations that are not committed yet may be rolled back, so they are never part of `this.version`.
    const state = commitState(doc);
    this.isCommitted = state === "committed";
    const open = state === "open" ? doc.getUncommittedOpsAsJson()!.changes[0] : undefined;
    const version = open ? open.deps.map(opIdOf) : doc.frontiers();
    const isOpenHere = open?.ops.some(
      ({ container }) => container === this.tree.id || this.ownerOf(container),
    );
    const isTraced = this.cells.size > 0 && !isOpenHere && this.trace(version, open !== undefined);
    const nodes = isTraced
      ? Array.from(toRead, (key) => this.tree.getNodeByID(key)).filter((node) => node !== undefined)
      : this.tree.getNodes({ withDeleted: true });
    const cells = nodes.map(({ id }) => this.cellFor(id));
    for (const cell of cells) cell.isRead = true;
    const arrivals = new Map<Cell, [number, Cell][]>();
    for (const cell of isTraced ? cells : this.cells.values()) {
      const parent = cell.parent ?? this.top;
      if (!arrivals.has(parent)) arrivals.set(parent, []);
      this.forget(cell);
      if (cell.isRead) continue;
      // A checkout can go back to before a node was made.
      this.cells.delete(cell.key);
      cell.parent = undefined;
      cell.isDeleted = true;
      touch(cell);
    }
    for (const [at, node] of nodes.entries()) {
      const cell = cells[at];
      const parent = node.parent();
      const key = parent?.id;
      cell.isDeleted = key === TRASH;
      cell.parent = key === undefined || cell.isDeleted ? undefined : this.cellFor(key);
      if (!cell.isDeleted) append(arrivals, cell.parent ?? this.top, [node.index()!, cell]);
      this.learn(cell, node);
      parent?.free();
      node.free();
    }
    for (const [parent, newcomers] of arrivals)
      parent.children = interleave(isTraced ? parent.children : NONE, newcomers);
    toRead.clear();
    this.version = isOpenHere ? undefined : version;
    this.operations = open ? NaN : operations;
    for (const cell of cells) {
      cell.isRead = false;
      touch(cell);
    }
    for (const parent of arrivals.keys()) touch(parent);
  }

  /** Adds to `toRead` each node that the operations up to a version may have changed. It gives `false` where reading all is as quick. */
  private trace(version: Frontiers, isOpen: boolean): boolean {
    const { doc, toRead } = this;
    if (!this.version) return false;
    const { forward, retreat } = doc.findIdSpansBetween(this.version, version);
    // Exporting operations would commit the open transaction.
    const changes = retreat.length === 0 && !(isOpen && forward.length > 0) && this.changesIn(forward);
    if (!changes) return false;
    const treeId = this.tree.id;
    const containers = new Set<ContainerID>();
    let earliest: JsonChange | undefined;
    for (const change of changes) {
      for (const { container, content } of change.ops) {
        if (container !== treeId) containers.add(container);
        else if ("target" in content) {
          toRead.add(content.target);
          if (content.type !== "create" && !(earliest && earliest.lamport <= change.lamport))
            earliest = change;
        }
      }
    }
    for (const container of containers) {
      const key = this.ownerOf(container);
      if (key) toRead.add(key);
    }
    if (!earliest) return true;
    // Loro drops a move that would close a cycle. A new move can change that verdict on any that it did not know of.
    const past = earliest.deps.map(opIdOf);
    const rivals = this.changesIn(doc.findIdSpansBetween(past, this.version).forward);
    for (const { container, content } of rivals ? rivals.flatMap(({ ops }) => ops) : NONE)
      if (container === treeId && content.type === "move" && "target" in content) toRead.add(content.target);
    return rivals !== undefined;
  }

  private changesIn(spans: readonly IdSpan[]): JsonChange[] | undefined {
    const length = spans.reduce((sum, span) => sum + span.length, 0);
    if (length > 1000 + 2 * this.cells.size) return undefined;
    return spans.flatMap((span) => this.doc.exportJsonInIdSpan(span));
  }

  /** The node whose map is a container or holds it. Loro names such a map after its node. */
  private ownerOf(id: ContainerID): TreeID | undefined {
    for (let inner: ContainerID | undefined = id; inner;) {
      const key = inner.slice("cid:".length, -":Map".length) as TreeID;
      if (this.cells.has(key) || this.toRead.has(key)) return key;
      inner = using(this.doc.getContainerById(inner), (child) =>
        using(child?.parent(), (parent) => parent?.id),
      );
    }
    return undefined;
  }

  private forget(cell: Cell): void {
    this.withId.delete(cell.id, cell);
    this.undone.delete(cell);
    for (const key in cell.flags) if (key[0] === SLOT) this.formerChildren.delete(key.slice(1), cell);
  }

  private learn(cell: Cell, node: LoroTreeNode): void {
    const map: StoredMap = using(node.data, (data) => data.toJSON());
    const { data, damage } = readData(map);
    const slotKey = cell.parent && SLOT + cell.parent.key;
    let flags: Node | undefined;
    for (const key in map) {
      if (key === slotKey || pathIn(key)) continue;
      put((flags ??= {}), key, map[key]);
      if (key[0] === SLOT) this.formerChildren.add(key.slice(1), cell);
    }
    cell.flags = flags ?? NO_FLAGS;
    cell.slot = slotKey && map[slotKey];
    cell.strandedTexts = flags ? strandedTexts(this.doc, map) : NONE;
    if (cell.isDeleted && isShared(node, map)) this.undone.add(cell);
    cell.damage = damage.length > 0 ? damage : NONE;
    cell.data = copyValue(data, { previous: cell.data });
    cell.isItem = "[]" in map || !isRecord(data);
    cell.id = cell.isItem ? undefined : this.schema.idOf(cell.data as Node);
    this.withId.add(cell.id, cell);
  }
}

function opIdOf(id: JsonOpID): OpId {
  const [counter, peer] = id.split("@");
  return { peer: peer as PeerID, counter: Number(counter) };
}

/** Whether a deleted node holds more than its maker's insertion. Peers of the first release set no flag for that. */
function isShared(node: LoroTreeNode, map: StoredMap): boolean {
  if (map.gone !== undefined || map.with !== undefined) return false;
  const maker = node.creator();
  const wasMoved = node.getLastMoveId()?.peer !== maker;
  const isOthers = (data: LoroMap, key: string): boolean =>
    key[0] === SLOT
      ? wasMoved && data.getLastEditor(key) !== maker
      : pathIn(key) !== undefined && (data.getLastEditor(key) !== maker || hasOtherTypist(data, key, maker));
  return (
    map.shared !== undefined ||
    using(node.data, (data) => Object.keys(map).some((key) => isOthers(data, key)))
  );
}

/** Puts each newcomer at its index, and the former children that were not read again, in order, between them. */
function interleave(former: readonly Cell[], newcomers: [number, Cell][]): readonly Cell[] {
  const others = former.filter((cell) => !cell.isRead);
  const all: Cell[] = [];
  let next = 0;
  for (const [index, cell] of newcomers.sort(([a], [b]) => a - b)) {
    while (all.length < index && next < others.length) all.push(others[next++]);
    all.push(cell);
  }
  while (next < others.length) all.push(others[next++]);
  return all.length > 0 ? all : NONE;
}
