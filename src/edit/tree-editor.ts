// Edits outside a recipe. They copy the changed nodes and their ancestors, and share the rest.

import { admit } from "../check/admit";
import type { AdmitMemo } from "../check/intake";
import { idAt, locate } from "../ids/locate";
import type { Cursor } from "../read/cursor";
import type { Node } from "../shape/node";
import type { Schema, Where } from "../shape/schema";
import { admitNext, admitTree, proveAfter } from "./admit-tree";
import { idEffectOf, sealChecked, withFields, type Editor, type IdEffect } from "./editor";
import { rebuild, type TreeSplice } from "./rebuild";
import { substitute } from "./structure";

/** Edits by copying. */
export class TreeEditor implements Editor {
  readonly root: Node;
  private readonly memo: AdmitMemo = {};

  constructor(
    readonly schema: Schema,
    /** What the caller passed, of which `root` may be a copy. */
    private readonly given: unknown,
  ) {
    this.root = admitTree(schema, given);
  }

  locate(at: unknown): Cursor | undefined {
    const { schema, root, given } = this;
    if (given === root || Array.isArray(at)) return locate(schema, root, at);
    // A node of a mutable tree is found among the caller's own objects, not among their copies.
    const found = idAt(schema, at) ?? locate(schema, given, at)?.path;
    return found === undefined ? undefined : locate(schema, root, found);
  }

  admit(value: unknown, where: Where, _holder: unknown, old?: Cursor): Node {
    return admit(this.schema, value, { where, previous: old?.node, memo: this.memo });
  }

  commit(splices: readonly TreeSplice[], ids: IdEffect): Node {
    let top = splices[0].holder;
    while (top.holder) top = top.holder;
    const root = sealChecked(rebuild(top, splices, sealChecked), top);
    return proveAfter(this.schema, this.root, root, ids);
  }

  assign(where: Cursor, fields: Node): Node {
    const { schema } = this;
    const previous = where.node;
    const node = admitNext(schema, withFields(where, previous, fields), {
      previous,
      where,
      isInner: where.level > 0,
    });
    return node === previous
      ? this.root
      : substitute(this, where, node, idEffectOf(schema, where, previous, node));
  }
}
