// One bound tree: it keeps the last tree and conflicts that it gave out, runs updates, and calls the
// listeners.

import type { LoroDoc } from "loro-crdt";
import { proofOf, prove } from "../check/proof";
import { entriesOf } from "../declare/options";
import { admitAfter, admitTree } from "../edit/admit-tree";
import { fail, show, TreeError, type Issue, type Path } from "../error";
import { indexAt } from "../ids/id-index";
import { isName, type Name, type Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { opaqueScopeOf } from "../shape/scope";
import { copyValue } from "../value/copy";
import { toList } from "../value/list";
import { isObject, isPromise } from "../value/object";
import type { Cell } from "./cell";
import { findConflicts, issuesIn, type Conflict } from "./conflicts";
import { FORMAT } from "./format";
import { commitState, EventHandles } from "./handles";
import { Mirror } from "./mirror";
import { Plan, type Hints } from "./plan";
import { View } from "./view";
import { seed, write } from "./write";

export type Repair = (raw: unknown, issues: readonly Issue[]) => unknown;

/** The runtime side of the public `LiveTree`. */
export class Live {
  private readonly view: View;
  private readonly listeners = new Set<{ readonly listener: () => void }>();
  /** Loro works out a diff for each import while anyone subscribes, so this one does only while it has listeners. */
  private unsubscribe: (() => void) | undefined;
  private readonly eventHandles: EventHandles;
  private isDisposed = false;

  private tree: Node | undefined;
  private found: readonly Conflict[] = Object.freeze([]);
  /** The view's revisions that the tree and the conflicts are of, and that the listeners know. */
  private treeAt = 0;
  private foundAt = 0;
  private notifiedAt = 0;

  constructor(
    private readonly schema: Schema,
    private readonly doc: LoroDoc,
    private readonly name: string,
    private readonly repair: Repair | undefined,
  ) {
    this.eventHandles = new EventHandles(name);
    this.view = new View(schema, new Mirror(schema, doc, name));
  }

  seed(initial: unknown): void {
    const { view } = this;
    view.refresh();
    if (view.mirror.top.children.length > 0) return;
    const tree = admitTree(this.schema, initial);
    this.prepareToWrite();
    const { steps } = new Plan(view).write(tree);
    this.tree = tree;
    seed(view.mirror, steps);
  }

  get(): Node | undefined {
    const { view } = this;
    this.refresh();
    if (this.treeAt !== view.revision) {
      this.tree = this.read();
      this.treeAt = view.revision;
    }
    return this.tree;
  }

  update(change: unknown, options: unknown = {}): void {
    const { schema, view } = this;
    checkFunction(change, "an update", "a function from the tree to the next");
    const { caret, origin } = toUpdateOptions(schema, options);
    this.prepareToWrite();
    const before = this.get();
    if (!before)
      fail("not-found", "Found no tree to update. Pass `initial` to bind, or wait until get() gives one.");
    const root = view.root!;
    if (root.fault?.reason === "unknown" || (root.fault?.reason === "invalid" && !root.fault.lack))
      throw new TreeError(issuesIn(schema, root));

    const result: unknown = change(before);
    if (result === undefined || isPromise(result))
      fail(
        "bad-recipe",
        `The update gave ${result ? "a promise" : "nothing"}; expected it to return the next tree.`,
      );
    if (this.get() !== before)
      fail("bad-recipe", "The tree changed while an update ran; expected that only to return the next tree.");
    const isProved = isObject(result) && proofOf(schema, result);
    const after = isProved ? admitTree(schema, result) : admitAfter(schema, before, result);
    if (after === before) return;
    this.checkRoot(after);
    const wasShown =
      root.fault && ((id: Name): boolean => indexAt(schema, before).position(id) !== undefined);
    this.commit(new Plan(view).write(after, { caret, wasShown }), origin);
  }

  conflicts(): readonly Conflict[] {
    const { view } = this;
    this.refresh();
    if (this.foundAt !== view.revision) {
      const conflicts = view.root ? findConflicts(view).map(({ conflict }) => conflict) : [];
      this.found = copyValue(conflicts, { previous: this.found }) as Conflict[];
      this.foundAt = view.revision;
    }
    return this.found;
  }

  dismiss(id: unknown): void {
    const { view } = this;
    this.prepareToWrite();
    this.get();
    const findings = (view.root ? findConflicts(view) : []).filter(({ conflict }) => conflict.id === id);
    if (findings.length === 0)
      fail("not-found", `Found no conflict with the id ${show(id)}; expected one that conflicts() lists.`);
    this.commit(new Plan(view).dismiss(findings));
  }

  subscribe(listener: unknown): () => void {
    checkFunction(listener, "a listener");
    this.refresh();
    const entry = { listener };
    if (!this.unsubscribe) this.notifiedAt = this.view.revision;
    // The tree's own events leave out what happens beneath a deleted node.
    this.unsubscribe ??= this.doc.subscribe((batch) => {
      this.eventHandles.add(batch);
      this.notify();
    });
    this.listeners.add(entry);
    return () => {
      if (this.listeners.delete(entry) && this.listeners.size === 0) this.stopListening();
    };
  }

  dispose(): void {
    if (!this.isDisposed) this.view.mirror.tree.free();
    this.eventHandles.free();
    this.isDisposed = true;
    this.listeners.clear();
    this.stopListening();
  }

  private stopListening(): void {
    this.unsubscribe?.();
    this.unsubscribe = undefined;
  }

  private refresh(): void {
    if (this.isDisposed)
      fail("bad-argument", "This live tree has been disposed of; bind the document again.");
    this.view.refresh();
  }

  private commit({ steps }: Plan, origin?: string): void {
    const { doc, view } = this;
    if (steps.some(({ place }) => place) && !view.mirror.tree.isFractionalIndexEnabled())
      fail(
        "bad-argument",
        "The LoroTree has its fractional index disabled, so it cannot order nodes; call its enableFractionalIndex(0).",
      );
    write(view.mirror, steps, origin);
    doc.commit(origin === undefined ? undefined : { origin });
    // Inside a transaction that the program opens next, reading this change would mean reading everything.
    if (!this.isDisposed) view.refresh();
    this.notify();
  }

  /** A listener's error must neither keep the news from the others, nor seem to be the failure of an update. */
  private notify(): void {
    if (this.listeners.size === 0) return;
    this.refresh();
    if (this.notifiedAt === this.view.revision) return;
    this.notifiedAt = this.view.revision;
    for (const entry of [...this.listeners]) {
      try {
        if (this.listeners.has(entry)) entry.listener();
      } catch (error) {
        void Promise.reject(error);
      }
    }
  }

  private read(): Node | undefined {
    const { schema, view, tree, repair } = this;
    const { root, mirror } = view;
    const roots = mirror.top.children.filter((cell) => !cell.isGone);
    const unreadable = root ? roots.filter((cell) => cell.isSeed && cell.flags.kindtree !== FORMAT) : roots;
    if (unreadable.length > 0)
      throw new TreeError(unreadable.slice(0, 5).map((cell) => this.unreadableIssue(cell)));
    if (!root) return undefined;
    if (!root.fault) {
      // The view has made the ids unique, so the last version's index serves this one as it does an edit's result.
      const value = root.value as Node;
      const proof = tree && proofOf(schema, tree);
      return proof && proofOf(schema, value) === schema ? prove(value, proof) : admitTree(schema, value);
    }
    const issues = issuesIn(schema, root);
    if (!repair) throw new TreeError(issues);
    const repaired = repair(copyValue(root.fault.raw, { scope: opaqueScopeOf(schema) }), issues);
    return tree ? admitAfter(schema, tree, repaired) : admitTree(schema, repaired);
  }

  private unreadableIssue({ key, isSeed, flags }: Cell): Issue {
    const message = isSeed
      ? `found format ${show(flags.kindtree)}; expected ${FORMAT}. Open this document with a newer kindtree.`
      : "found a Loro node that kindtree did not write. Choose another `name` for this tree.";
    return { code: "bad-encoding", path: [this.name, key], message };
  }

  private checkRoot(tree: Node): void {
    const { schema } = this;
    const { id } = this.view.root!;
    if (schema.isForest || schema.idOf(tree) === id) return;
    fail(
      "invalid-field",
      `found ${show(schema.idOf(tree))}; expected the root of a live tree to keep its id, ${show(id)}.`,
      schema.idPath,
    );
  }

  /** Refuses where Loro cannot write. The program's open transaction is committed first, so that it is no part of ours. */
  private prepareToWrite(): void {
    this.refresh();
    const state = this.view.mirror.isCommitted ? "committed" : commitState(this.doc);
    if (state === "committing")
      fail(
        "bad-argument",
        "The document is in the middle of a commit; write after the pre-commit hook has returned.",
      );
    if (state === "open") this.doc.commit();
    if (this.doc.isDetached() && !this.doc.isDetachedEditingEnabled())
      fail(
        "bad-argument",
        "The document is checked out at an earlier version; call its attach() before you write.",
      );
  }
}

export function checkFunction(
  value: unknown,
  role: string,
  expected = "a function",
): asserts value is (tree?: Node) => unknown {
  if (typeof value !== "function")
    fail("bad-argument", `Found ${show(value)} as ${role}; expected ${expected}.`);
}

function toUpdateOptions(schema: Schema, options: unknown): Pick<Hints, "caret"> & { origin?: string } {
  const { caret, origin } = Object.fromEntries(entriesOf(options, [], ["caret", "origin"], "bad-argument"));
  const refuse = (found: unknown, path: Path, expected: string): never =>
    fail("bad-argument", `found ${show(found)}; expected ${expected}.`, path);
  if (origin !== undefined && typeof origin !== "string") return refuse(origin, ["origin"], "a string");
  if (caret === undefined) return { origin };
  const { id, field, offset } = Object.fromEntries(
    entriesOf(caret, ["caret"], ["id", "field", "offset"], "bad-argument"),
  );
  const path = toList(field) as Path;
  if (!isName(id)) return refuse(id, ["caret", "id"], "a node's id");
  if (!path.every(isName) || schema.mergeBy.get(path.at(-1) as string) !== "text")
    return refuse(field, ["caret", "field"], 'the name or the path of a field that has "text" in mergeBy');
  if (!Number.isInteger(offset) || (offset as number) < 0)
    return refuse(offset, ["caret", "offset"], "a whole number, 0 or more");
  return { origin, caret: { id, path, offset: offset as number } };
}
