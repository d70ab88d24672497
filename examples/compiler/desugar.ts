// From syntax to terms, in one fold. Each sort of node gives its own type of result.
import type { ByGroup } from "kindtree";
import { Syntax, type Expr } from "./syntax.js";
import { fresh, Terms, type Term } from "./terms.js";

const { make } = Terms;

/** What a pattern asks of a subject, and which names it gives to the subject's parts. */
type Matcher = (subject: Term) => { tests: Term[]; bindings: [name: string, value: Term][] };

/** An arm, given its subject and what to do if it does not match. */
type Arm = (subject: Term, otherwise: Term) => Term;

const bind = (param: string, arg: Term, body: Term): Term =>
  make.call({ fn: make.fun({ param, body }), arg });

function arm(pattern: Matcher, body: Term): Arm {
  return (subject, otherwise) => {
    const { tests, bindings } = pattern(subject);
    const yes = bindings.reduceRight((inner, [name, value]) => bind(name, value, inner), body);
    if (tests.length === 0) return yes;
    const test = tests.reduce((left, right) => make.binary({ op: "*", left, right }));
    return make.if({ test, yes, no: otherwise });
  };
}

/** A function that tries some arms in turn. */
function cases(param: string, arms: Arm[]): Term {
  const subject = make.variable({ name: param });
  return make.fun({ param, body: arms.reduceRight<Term>((rest, next) => next(subject, rest), make.wrong()) });
}

/** `it` is a name for subjects that the program does not use. */
const lower = Syntax.fold<ByGroup<{ expr: Term; arm: Arm; pat: Matcher }>, [it: string]>({
  num: make.num,
  variable: make.variable,
  binary: make.binary,
  if: make.if,
  pair: make.pair,
  pick: make.pick,
  fun: ({ params, body }, _, it) =>
    params.reduceRight((inner, param) => cases(it, [arm(param, inner)]), body),
  call: ({ fn, args }) => args.reduce((callee, arg) => make.call({ fn: callee, arg }), fn),
  let: ({ pattern, value, body }, _, it) => make.call({ fn: cases(it, [arm(pattern, body)]), arg: value }),
  match: ({ subject, arms }, _, it) => make.call({ fn: cases(it, arms), arg: subject }),

  arm: ({ pattern, body }) => arm(pattern, body),

  any: () => () => ({ tests: [], bindings: [] }),
  name:
    ({ name }) =>
    (subject) => ({ tests: [], bindings: [[name, subject]] }),
  literal:
    ({ value }) =>
    (left) => ({ tests: [make.binary({ op: "=", left, right: make.num({ value }) })], bindings: [] }),
  both:
    ({ first, second }) =>
    (of) => {
      const [a, b] = [first(make.pick({ side: "first", of })), second(make.pick({ side: "second", of }))];
      return { tests: [...a.tests, ...b.tests], bindings: [...a.bindings, ...b.bindings] };
    },
});

export function desugar(program: Expr): Term {
  const names = Syntax.findAll(program, ["variable", "name"]).map(({ name }) => name);
  return lower(program, fresh("it", names));
}
