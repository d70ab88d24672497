// The entry kindtree/loro: a tree in a Loro document, which several peers edit at once. Each node is one node
// of a LoroTree, with its fields in that node's map (format.ts). Loro merges the peers' edits, but knows
// nothing of kinds, slots or checks, so what it merges may be no valid tree. This folder shows a valid one
// all the same.
//
// Reading (live.ts calls each step):
//
// 1. mirror.ts copies the Loro nodes that changed into cells (cell.ts), one cell for each.
// 2. view.ts builds those cells again, and the cells above them, from the bottom up. For each, slots.ts puts
//    its children in its slots, and build.ts checks the result. Where it is not valid they *repair* it, mostly
//    by hiding a child. A repair depends on the document alone, so all peers agree, and it writes nothing.
//    checks.ts finds what to hide for a user's check.
// 3. conflicts.ts lists what is hidden although nobody removed it, and undone.ts what an undo deleted.
//
// Writing:
//
// 4. plan.ts compares the new tree with the cells, skipping the subtrees that are the same objects. pair.ts finds
//    each part's cell, and fields.ts the keys of its map that must change. Any refusal comes here.
// 5. write.ts makes the Loro operations, with text.ts for typing and position.ts for new siblings. Then reading
//    starts again.
//
// A worked case. A figure has one optional `caption`. Offline, Ann gives it the caption A, and Bob the
// caption B. Each update plans one new Loro node beneath the figure's. When they sync, Loro keeps both, say A
// first. On Ann's side the mirror reads one new node, B, and the view builds B, the figure and its ancestors.
// The slot has room for one, so it shows A, and B is an "overfilled" conflict. Bob's side comes to the same.
// Ann's next update also flags B as `hidden`, so that B does not appear by surprise when someone removes A.

export { bind } from "./bind";

export type { BindOptions, LiveConflict, LiveTree } from "./bind";
