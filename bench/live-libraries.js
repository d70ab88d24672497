// Three bindings of immutable state to a CRDT, behind one interface. A path is a list of indexes among children.
// `open` gives a replica that has a listener, as a page would.
import { bind as bindYjs } from "immer-yjs";
import { bind } from "kindtree/loro";
import { LoroDoc } from "loro-crdt";
import { Mirror, schema } from "loro-mirror";
import * as Y from "yjs";
import { Doc } from "./inputs.js";

const at = (root, path) => path.reduce((node, index) => node.children[index], root);

function loroDoc(snapshot) {
  const doc = new LoroDoc();
  if (snapshot) doc.import(snapshot);
  const wire = {
    save: () => doc.export({ mode: "snapshot" }),
    receive: (bytes) => doc.import(bytes),
    onSend: (send) => doc.subscribeLocalUpdates(send),
  };
  return { doc, wire };
}

/** The edits of a binding that takes immer's recipes. */
const recipes = (change, fieldsOf, toNode) => ({
  set: ({ path }, value) => change((root) => void (fieldsOf(at(root, path)).value = value)),
  move: ({ path }, into) =>
    change(
      (root) =>
        void at(root, into.path).children.push(
          ...at(root, path.slice(0, -1)).children.splice(path.at(-1), 1),
        ),
    ),
  append: (node) => change((root) => void root.children.push(toNode(node))),
});

export const libraries = {
  kindtree({ initial, snapshot }) {
    const { doc, wire } = loroDoc(snapshot);
    const { get, update, subscribe } = bind(Doc, doc, { initial });
    subscribe(get);
    return {
      ...wire,
      tree: get,
      set: ({ id }, value) => update((tree) => Doc.set(tree, id, { value })),
      move: ({ id }, into) => update((tree) => Doc.move(tree, id, { into: into.id })),
      append: (node) => update((tree) => Doc.insert(tree, node, { into: [] })),
    };
  },

  "loro-mirror"({ initial, snapshot }) {
    const { doc, wire } = loroDoc(snapshot);
    const optional = { required: false };
    const fields = schema.LoroMap({
      type: schema.String(),
      id: schema.String(),
      title: schema.String(optional),
      value: schema.String(optional),
      src: schema.String(optional),
      bold: schema.Boolean(optional),
    });
    const mirror = new Mirror({ doc, schema: schema({ tree: schema.LoroTree(fields) }) });
    const toNode = ({ children = [], ...data }) => ({ data, children: children.map(toNode) });
    const fromNode = ({ data, children }) => ({
      ...data,
      ...(data.type === "section" && { children: children.map(fromNode) }),
    });
    if (initial) mirror.setState(() => ({ tree: [toNode(initial)] }));
    mirror.subscribe(() => {});
    return {
      ...wire,
      ...recipes(
        (recipe) => mirror.setState(({ tree }) => recipe(tree[0])),
        ({ data }) => data,
        toNode,
      ),
      tree: () => mirror.getState().tree[0],
      plain: fromNode,
    };
  },

  "immer-yjs"({ initial, snapshot }) {
    const doc = new Y.Doc();
    if (snapshot) Y.applyUpdate(doc, snapshot);
    const binder = bindYjs(doc.getMap("tree"));
    if (initial) binder.update((state) => void (state.root = initial));
    binder.subscribe(() => {});
    const same = (node) => node;
    return {
      ...recipes((recipe) => binder.update(({ root }) => recipe(root)), same, same),
      tree: () => binder.get().root,
      save: () => Y.encodeStateAsUpdate(doc),
      receive: (bytes) => Y.applyUpdate(doc, bytes),
      onSend: (send) => doc.on("update", send),
    };
  },
};
