// From text to syntax, by recursive descent.
import { namesIn, Syntax, type Expr, type Operator, type Pattern } from "./syntax.js";

const { make } = Syntax;
const KEYWORDS = ["fun", "let", "in", "if", "then", "else", "match", "with", "end", "first", "second", "_"];
/** The operators, from the loosest to the tightest. */
const LEVELS = [["<", "="], ["+", "-"], ["*"]] satisfies Operator[][];

const isName = (token = "") => /^[a-z_]/i.test(token) && !KEYWORDS.includes(token);
const isNumber = (token = "") => /^\d/.test(token);

export function parse(source: string): Expr {
  const tokens = source.match(/\d+|\w+'*|->|\S/g) ?? [];
  let at = 0;
  const refuse = (expected: string): never => {
    throw new SyntaxError(`Found ${tokens[at] ?? "the end"}; expected ${expected}.`);
  };
  const take = (token: string) => tokens[at] === token && ++at > 0;
  const expect = (token: string) => take(token) || refuse(token);
  const after = <T>(token: string, read: () => T): T => (expect(token), read());
  const startsAtom = () => tokens[at] === "(" || isName(tokens[at]) || isNumber(tokens[at]);

  /** What follows an opening bracket: one item, or a pair. */
  function bracketed<T>(read: () => T, pair: (fields: { first: T; second: T }) => T): T {
    const first = read();
    const item = take(",") ? pair({ first, second: read() }) : first;
    expect(")");
    return item;
  }

  function pattern(): Pattern {
    if (take("_")) return make.any();
    if (isNumber(tokens[at])) return make.literal({ value: Number(tokens[at++]) });
    if (isName(tokens[at])) return make.name({ name: tokens[at++] });
    const result = take("(") ? bracketed(pattern, make.both) : refuse("a pattern");
    const twice = namesIn(result).find((name, index, names) => names.indexOf(name) < index);
    if (twice) throw new SyntaxError(`Found ${twice} twice in one pattern.`);
    return result;
  }

  function atom(): Expr {
    if (isNumber(tokens[at])) return make.num({ value: Number(tokens[at++]) });
    if (isName(tokens[at])) return make.variable({ name: tokens[at++] });
    return take("(") ? bracketed(expr, make.pair) : refuse("an expression");
  }

  function call(): Expr {
    const side = take("first") ? "first" : take("second") ? "second" : undefined;
    const fn = side ? make.pick({ side, of: atom() }) : atom();
    const args: Expr[] = [];
    while (startsAtom()) args.push(atom());
    return args.length > 0 ? make.call({ fn, args }) : fn;
  }

  function operation(level: number): Expr {
    if (level === LEVELS.length) return call();
    const operators: Operator[] = LEVELS[level];
    let left = operation(level + 1);
    for (let op; (op = operators.find(take));) left = make.binary({ op, left, right: operation(level + 1) });
    return left;
  }

  function expr(): Expr {
    if (take("let"))
      return make.let({ pattern: pattern(), value: after("=", expr), body: after("in", expr) });
    if (take("if")) return make.if({ test: expr(), yes: after("then", expr), no: after("else", expr) });
    if (take("fun")) {
      const params = [pattern()];
      while (!take("->")) params.push(pattern());
      return make.fun({ params, body: expr() });
    }
    if (!take("match")) return operation(0);
    const subject = expr();
    const arms = [];
    for (expect("with"); take("|");) arms.push(make.arm({ pattern: pattern(), body: after("->", expr) }));
    expect("end");
    return make.match({ subject, arms });
  }

  const program = expr();
  return at < tokens.length ? refuse("the end") : program;
}
