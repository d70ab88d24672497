// Functions of one real variable, as trees.
import { defineTree, t, type NodeOf } from "kindtree";

const operands = { left: t.child("fn"), right: t.child("fn") };

export const Calculus = defineTree(
  {
    /** `coefficients[n]` goes with xⁿ. */
    polynomial: { coefficients: t.list(t.number()) },
    power: { base: t.child("fn"), exponent: t.number({ min: 0, integer: true }) },
    sum: operands,
    product: operands,
    rational: { numerator: t.child("fn"), denominator: t.child("fn") },
    composed: { outer: t.child("fn"), inner: t.child("fn") },
    integral: { of: t.child("fn"), from: t.number(), to: t.number() },
  },
  {
    groups: { fn: ["polynomial", "power", "sum", "product", "rational", "composed"] },
    checks: {
      rational: ({ denominator }) =>
        denominator.kind !== "polynomial" ||
        denominator.coefficients.some(Boolean) ||
        "the denominator is zero",
    },
  },
);
export type Fn = NodeOf<typeof Calculus, "fn">;
export type Integral = NodeOf<typeof Calculus, "integral">;
type Polynomial = NodeOf<typeof Calculus, "polynomial">;

const { make } = Calculus;
export const polynomial = (...coefficients: number[]): Polynomial => make.polynomial({ coefficients });
const plus = (left: Fn, right: Fn): Fn => make.sum({ left, right });
const times = (left: Fn, right: Fn): Fn => make.product({ left, right });

/** The value at x. A definite integral is a constant. */
export const evaluate = Calculus.method<number, [x: number]>((self) => ({
  polynomial: ({ coefficients }, x) => coefficients.reduceRight((total, next) => total * x + next, 0),
  power: ({ base, exponent }, x) => self(base, x) ** exponent,
  sum: ({ left, right }, x) => self(left, x) + self(right, x),
  product: ({ left, right }, x) => self(left, x) * self(right, x),
  rational: ({ numerator, denominator }, x) => self(numerator, x) / self(denominator, x),
  composed: ({ outer, inner }, x) => self(outer, self(inner, x)),
  integral: (integral) => integrate(integral),
}));

/** Simpson's rule, on 1,000 strips. */
export function integrate({ of, from, to }: Integral): number {
  const step = (to - from) / 1000;
  let total = evaluate(of, from) + evaluate(of, to);
  for (let strip = 1; strip < 1000; strip++) total += (strip % 2 ? 4 : 2) * evaluate(of, from + strip * step);
  return (total * step) / 3;
}

/** A handler's first argument has the derivatives of the children; its second has the children themselves. */
export const differentiate = Calculus.fold<Fn>({
  polynomial: ({ coefficients }) =>
    polynomial(...coefficients.map((factor, degree) => factor * degree).slice(1)),
  power: (slopes, { base, exponent }) =>
    times(
      times(polynomial(exponent), make.power({ base, exponent: Math.max(exponent - 1, 0) })),
      slopes.base,
    ),
  sum: ({ left, right }) => plus(left, right),
  product: (slopes, { left, right }) => plus(times(slopes.left, right), times(left, slopes.right)),
  rational: (slopes, { numerator, denominator }) =>
    make.rational({
      numerator: plus(
        times(slopes.numerator, denominator),
        times(polynomial(-1), times(numerator, slopes.denominator)),
      ),
      denominator: make.power({ base: denominator, exponent: 2 }),
    }),
  composed: (slopes, { inner }) => times(make.composed({ outer: slopes.outer, inner }), slopes.inner),
  integral: () => polynomial(),
});

type Terms = readonly number[];
const add = (a: Terms, b: Terms): Terms =>
  Array.from(a.length > b.length ? a : b, (_, at) => (a[at] ?? 0) + (b[at] ?? 0));
const multiply = (a: Terms, b: Terms): Terms =>
  a.reduceRight<Terms>(
    (total, factor) =>
      add(
        [0, ...total],
        b.map((term) => term * factor),
      ),
    [],
  );

/** One polynomial for two, if both are polynomials. Otherwise nothing, which keeps the node. */
function combine(a: Fn, b: Fn, operation: (a: Terms, b: Terms) => Terms): Fn | undefined {
  if (a.kind !== "polynomial" || b.kind !== "polynomial") return undefined;
  const terms = operation(a.coefficients, b.coefficients);
  return polynomial(...terms.slice(0, terms.findLastIndex(Boolean) + 1));
}

/** Multiplies out whatever holds no division. The rules see their children simplified already. */
export const simplify = (fn: Fn): Fn =>
  Calculus.rewrite(fn, {
    sum: ({ left, right }) => combine(left, right, add),
    product: ({ left, right }) => combine(left, right, multiply),
    power: ({ base, exponent }) =>
      combine(base, base, (terms) => new Array<Terms>(exponent).fill(terms).reduce(multiply, [1])),
    composed: ({ outer, inner }) =>
      combine(outer, inner, (a, b) =>
        a.reduceRight<Terms>((total, next) => add(multiply(total, b), [next]), []),
      ),
  }) as Fn;

export const show = Calculus.fold<string>({
  polynomial: ({ coefficients }) =>
    coefficients
      .map(
        (factor, degree) =>
          factor &&
          `${degree ? `${factor}`.replace(/^(-?)1$/, "$1") : factor}${["", "x"][degree] ?? `x^${degree}`}`,
      )
      .filter(Boolean)
      .reverse()
      .join(" + ")
      .replaceAll("+ -", "- ") || "0",
  power: ({ base, exponent }) => `(${base})^${exponent}`,
  sum: ({ left, right }) => `${left} + ${right}`,
  product: ({ left, right }) => `(${left})(${right})`,
  rational: ({ numerator, denominator }) => `(${numerator}) / (${denominator})`,
  composed: ({ outer, inner }) => `(${outer}) ∘ (${inner})`,
  integral: ({ of, from, to }) => `∫ ${of} from ${from} to ${to}`,
});
