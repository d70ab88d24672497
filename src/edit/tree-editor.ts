import { proofOf } from "../schema/proof";
import type { Name, Node } from "../schema/schema";
import { rootCursor, type Cursor } from "../traverse/cursor";
import { indexAt, type IdIndex } from "../traverse/id-index";
import { freezeRoot } from "../value/marks";
import { copyRecord, spliceList, type Container } from "../value/shape";
import { Editor } from "./editor";

/** Edits a settled tree, by copying the opened nodes and freezing the copies on closing. */
export class TreeEditor extends Editor {
  private copy: Node | undefined;
  private readonly lists: unknown[] = [];
  private mayRepeatIds = false;

  splice(node: Node, slot: string, index: number, count: number, items: readonly unknown[]): void {
    const list = [...(node[slot] as unknown[])];
    spliceList(list, index, count, items);
    this.lists.push((node[slot] = list));
  }

  exchange(old: Cursor | undefined, arrivals: readonly Cursor[]): void {
    if (this.schema.id === undefined || arrivals.length === 0) return;
    // A replacement may share most of what it replaces, which the index skips when it records the result.
    if (old) this.mayRepeatIds = true;
    else this.claim(arrivals);
  }

  relocate(): void {}

  close(): Node {
    const { schema } = this;
    const copy = this.openRoot();
    for (const list of this.lists) Object.freeze(list);
    for (const { nodes } of this.lines)
      for (let depth = 1; depth < nodes.length; depth++) Object.freeze(nodes[depth]);
    this.check();
    const proof = proofOf(schema, this.root)!;
    return freezeRoot(copy, this.mayRepeatIds ? (proof as IdIndex).at(copy) : proof);
  }

  protected openRoot(): Node {
    return (this.copy ??= copyRecord(this.root));
  }

  protected writable(holder: Container, key: string | number, original: unknown): Container {
    const value = holder[key] as Container;
    if (value !== original) return value;
    if (!Array.isArray(value)) return (holder[key] = copyRecord(value));
    this.lists.push((holder[key] = [...value]));
    return holder[key] as Container;
  }

  protected findId(id: Name): Cursor | undefined {
    const { schema, root } = this;
    return indexAt(schema, root).guess(rootCursor(schema, root), id);
  }
}
