import type { Path } from "../error";
import { HOLE, type Spot } from "../match/spot";
import { own } from "../value/object";
import { toPointer, type Operation } from "./pointer";

/** The `test` operations of a guarded patch. They all run first, so their paths are those of the base. */
export class Guards {
  readonly tests = new Map<string, Operation>();

  /** The subtree is about to be lost, so all of it must be as it was. */
  content({ cursor, node }: Spot): void {
    this.add(cursor.path, node === HOLE ? null : node);
  }

  /** The node must be the one that it was. */
  identity(spot: Spot): void {
    if (spot.id === undefined) this.content(spot);
    else this.field(spot, spot.schema.id!);
  }

  /** The node is about to be written to. One without an id may be the whole tree, so its kind must do. */
  holder(spot: Spot): void {
    this.field(spot, spot.id === undefined ? spot.schema.tag : spot.schema.id!);
  }

  /** JSON Patch cannot test that a field is absent, except by testing all that holds it. */
  field(spot: Spot, key: string): void {
    const value = own(spot.node, key);
    if (value === undefined) this.content(spot);
    else this.add([...spot.cursor.path, key], value);
  }

  private add(keys: Path, value: unknown): void {
    const path = toPointer(keys);
    this.tests.set(path, { op: "test", path, value });
  }
}
