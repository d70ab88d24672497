import { configureStore, createSlice } from "@reduxjs/toolkit";
import { commit, createHistory, redo, undo } from "kindtree/changes";
import { afterEach, describe, expect, test, vi } from "vitest";
import { immer } from "zustand/middleware/immer";
import { createStore } from "zustand/vanilla";
import { clone, expectPlainAndFrozen, fails, watchedBallast } from "../../support/laws";
import { Doc, outline, sample, section, text } from "../../support/worlds";

const reducers = {
  type: (state, { payload: [id, value] }) => void (Doc.get(state.doc, id, "text").value = value),
  bold: (state, { payload }) => void Doc.set(state.doc, payload, { bold: true }),
  add: (state, { payload: [node, into] }) => void Doc.insert(state.doc, node, { into }),
  drop: (state, { payload }) => void Doc.remove(state.doc, payload),
  move: (state, { payload: [id, into] }) => void (state.doc = Doc.move(state.doc, id, { into })),
  wrap: (state, { payload }) => void Doc.replace(state.doc, payload, (old) => section("w", old)),
  copy: (state, { payload: id }) =>
    void Doc.insert(state.doc, Doc.duplicate(Doc.get(state.doc, id), { newId: (old) => `${old}'` }), {
      after: id,
    }),
  shout: (state) =>
    void Doc.rewrite(state.doc, {
      text: (node) => (node.bold ? { ...node, value: node.value.toUpperCase() } : node),
    }),
  load: (state, { payload }) => void (state.doc = payload),
};

function redux(initialState, table) {
  const slice = createSlice({ name: "doc", initialState, reducers: table });
  // The default middleware checks for mutation and for what is not serialisable.
  const store = configureStore({
    reducer: slice.reducer,
    middleware: (standard) =>
      standard({ immutableCheck: { warnAfter: 1e9 }, serializableCheck: { warnAfter: 1e9 } }),
  });
  return { getState: store.getState, send: (name, payload?) => store.dispatch(slice.actions[name](payload)) };
}

function zustand(initialState, table) {
  const store = createStore(immer(() => initialState));
  return {
    getState: store.getState,
    send: (name, payload?) => store.setState((state) => table[name](state, { payload })),
  };
}

const complaints = [vi.spyOn(console, "error"), vi.spyOn(console, "warn")];
afterEach(() => complaints.forEach((spy) => expect(spy).not.toHaveBeenCalled()));

describe.each([redux, zustand])("%o", (makeStore) => {
  test("the same reducers work, and the state stays plain JSON", () => {
    const first = sample();
    const { send, getState } = makeStore({ doc: first }, reducers);
    for (const [name, payload] of [
      ["add", [clone(text("n")), "b1"]],
      ["type", ["n", "hi"]],
      ["bold", "n"],
      ["move", ["a", "b1"]],
      ["wrap", "b"],
      ["drop", "a2"],
      ["copy", "a"],
      ["shout"],
    ]) {
      send(name, payload);
      expectPlainAndFrozen(getState().doc);
      expect(JSON.parse(JSON.stringify(getState()))).toStrictEqual(getState());
    }
    const { doc } = getState();
    expect(outline(doc)).toBe("root(w(b(b1(b11 n a(a1 a3) a'(a1' a3')))) c i(cap))");
    expect(Doc.get(doc, "n").value).toBe("HI");
    expect(Doc.get(doc, "i")).toBe(Doc.get(first, "i"));
    fails(() => send("move", ["w", "a"]), "bad-place");
    expect(getState().doc).toBe(doc);
    send("load", clone(first));
    send("drop", "a");
    expect(outline(getState().doc)).toBe("root(b(b1(b11)) c i(cap))");
  });

  test("history", () => {
    const { send, getState } = makeStore(
      { history: createHistory(sample()) },
      {
        type: ({ history }, { payload }) =>
          void commit(history, Doc.set(history.present, "c", { value: payload }), { group: "typing" }),
        move: (state, { payload }) =>
          void (state.history = commit(
            state.history,
            Doc.move(state.history.present, "c", { into: payload }),
          )),
        undo: ({ history }) => void undo(history),
        redo: ({ history }) => void redo(history),
      },
    );
    const present = () => getState().history.present;
    const first = present();
    for (let count = 1; count <= 60; count++) send("type", "x".repeat(count));
    const typed = present();
    send("move", "a");
    send("move", "a");
    expect(getState().history.past).toEqual([first, typed]);
    const moved = present();
    send("undo");
    expect(present()).toBe(typed);
    send("undo");
    send("undo");
    expect(present()).toBe(first);
    send("redo");
    send("redo");
    expect(present()).toBe(moved);
    expectPlainAndFrozen(getState().history);
  });
});

test("a reducer's edit does not look into the rest of the tree", () => {
  const { watch, ballast } = watchedBallast();
  const { send } = zustand({ doc: Doc.insert(sample(), ballast, { into: [] }) }, reducers);
  send("bold", "c");
  watch.reads = 0;
  for (let count = 0; count < 10; count++) {
    send("add", [text(`n${count}`), "a"]);
    send("move", [`n${count}`, "b"]);
    send("type", [`n${count}`, "typed"]);
  }
  expect(watch.reads).toBeLessThan(2000);
});
