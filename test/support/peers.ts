// Peers that each have a Loro document, and share changes only when a test says so.
import { bind } from "kindtree/loro";
import { LoroDoc, UndoManager } from "loro-crdt";
import { expect } from "vitest";

export function peer(Type, number, options?, snapshot?) {
  const doc = new LoroDoc();
  doc.setPeerId(number);
  if (snapshot) doc.import(snapshot);
  const live = bind(Type, doc, options);
  return { ...live, Type, options, doc, history: new UndoManager(doc, { mergeInterval: 0 }) };
}

export const peers = (Type, initial, count = 2, options?) =>
  Array.from({ length: count }, (_, at) => peer(Type, at + 1, { initial, ...options }));

export function send(from, to) {
  to.doc.import(from.doc.export({ mode: "update", from: to.doc.oplogVersion() }));
}

/** A peer that knows nothing but a snapshot of another's document. */
export const joiner = ({ Type, options, doc }, mode = "snapshot") =>
  peer(Type, 99, { ...options, initial: undefined }, doc.export({ mode, frontiers: doc.frontiers() }));

/** Lets all peers hear of everything, checks that they and a late joiner agree on a valid tree, and gives that. */
export function sync(...all) {
  for (const from of all) for (const to of all) if (from !== to) send(from, to);
  const tree = all[0].get();
  for (const other of [...all.slice(1), joiner(all[0])]) {
    expect(other.get()).toEqual(tree);
    expect(other.conflicts()).toEqual(all[0].conflicts());
  }
  expect(all[0].Type.parse(structuredClone(tree))).toEqual(tree);
  return tree;
}

/** An update that checks its own law: the tree is then the very one that the function gave. */
export function edit(one, change) {
  let result;
  one.update((tree) => (result = change(tree)));
  expect(one.get()).toBe(result);
  return result;
}
