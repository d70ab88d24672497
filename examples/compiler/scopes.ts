// Names: which function binds each, and how to put a term in the place of one.
import { fresh, Terms, type Term } from "./terms.js";

/** The parameters of the functions around a node, the outermost first. */
const scope = Terms.inherit<string[]>([], { fun: (names, { param }) => [...names, param] });

/** Adds to each name the level of the function that binds it, so that none hides another. */
export const resolve = (program: Term): Term =>
  Terms.rewrite(program, {
    fun: (node, cursor) => ({ ...node, param: withLevel(node.param, scope(cursor).length) }),
    variable: (node, cursor) => {
      const level = scope(cursor).lastIndexOf(node.name);
      if (level < 0) throw new ReferenceError(`${node.name} is not bound.`);
      return { ...node, name: withLevel(node.name, level) };
    },
  });

const withLevel = (name: string, level: number) => `${name.replaceAll("'", "")}_${level}`;

/** The free names of a term, once for each use. */
export const freeIn = Terms.memoFold<string[]>((inner, node) =>
  node.kind === "variable"
    ? [node.name]
    : inner.flat().filter((name) => node.kind !== "fun" || name !== node.param),
);

/** Puts a value in the place of a free name. A parameter that would capture one of the value's names gets another. */
export function substitute(term: Term, name: string, value: Term): Term {
  if (!freeIn(term).includes(name)) return term;
  if (term.kind === "variable") return value;
  if (term.kind === "fun" && freeIn(value).includes(term.param)) {
    const param = fresh(term.param, [...freeIn(value), ...freeIn(term.body)]);
    const body = substitute(term.body, term.param, Terms.make.variable({ name: param }));
    return Terms.make.fun({ param, body: substitute(body, name, value) });
  }
  return Terms.mapChildren(term, (child) => substitute(child, name, value));
}
