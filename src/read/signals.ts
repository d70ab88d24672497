// What a callback returns to steer a walk or a rewrite. The symbols are registered, so that the ESM build and
// the CommonJS one take each other's.

/** Returned from `walk`'s `enter`: leave this node's descendants out. `leave` still runs for the node. */
export const SKIP: unique symbol = /* @__PURE__ */ Symbol.for("kindtree.SKIP");

/** Returned from `walk`'s `enter` or `leave`: end the walk at once. */
export const STOP: unique symbol = /* @__PURE__ */ Symbol.for("kindtree.STOP");

/** Returned from a rule of `rewrite` or `migrate`: drop this node. */
export const REMOVE: unique symbol = /* @__PURE__ */ Symbol.for("kindtree.REMOVE");
