// `rewriteAsync`: the passes of `rewrite`, with rules that may return promises.

import type { TreeSplice } from "../edit/rebuild";
import { replacing, withReplacements } from "../edit/wrappers";
import { failAs } from "../error";
import { nodesAt, type Cursor } from "../read/cursor";
import type { Visit } from "../read/traverse";
import type { Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { isPromise } from "../value/object";
import { nodesFrom, resultOf, type Pass } from "./pass";
import { passesOf, type RewriteOptions } from "./rewrite";

/** The part of an `AbortSignal` that is used. The ECMAScript types have none. */
interface Signal {
  readonly aborted: boolean;
  readonly reason?: unknown;
  addEventListener(type: "abort", listener: () => void): void;
  removeEventListener(type: "abort", listener: () => void): void;
}

export interface AsyncRewriteOptions extends RewriteOptions {
  /** The most rules that may be under way at once. The default is 16. */
  readonly concurrency?: number;
  /** Rejects the rewrite with its reason, and starts no further rule. */
  readonly signal?: Signal;
}

export async function rewriteTreeAsync(
  schema: Schema,
  root: Node,
  rule: Visit,
  options: AsyncRewriteOptions = {},
): Promise<Node> {
  const { concurrency = 16, signal } = options;
  if (!(typeof concurrency === "number" && concurrency >= 1))
    failAs(concurrency, "the concurrency", "a number from 1 up");
  const steps = passesOf(schema, root, rule, options);
  let abort!: () => void;
  try {
    for (let step = steps.next(); ;) {
      if (step.done) return step.value;
      const pass = step.value;
      // A list keeps a result that has a field `then` from being taken for a promise.
      const [result] = await new Promise<unknown[]>((resolve, reject) => {
        signal?.removeEventListener("abort", abort);
        signal?.addEventListener("abort", (abort = () => reject(signal.reason)));
        runAsync(pass, concurrency, signal, (tree) => resolve([tree]), reject);
      });
      step = steps.next(result);
    }
  } finally {
    signal?.removeEventListener("abort", abort);
  }
}

/** Takes what a part's place should hold instead, if anything. */
type Done = (nodes: readonly unknown[] | undefined) => void;

/**
 * Each step puts those that follow it on a stack, so any depth will do, and rules start in the order that
 * `rewrite` calls them in for as long as none has to wait.
 */
function runAsync(
  pass: Pass,
  concurrency: number,
  signal: Signal | undefined,
  resolve: (tree: unknown) => void,
  reject: (error: unknown) => void,
): void {
  const todo: (() => void)[] = [];
  let running = 0;
  let hasFailed = false;
  const stop = (error: unknown): void => {
    hasFailed = true;
    reject(error);
  };
  const work = (): void => {
    try {
      while (!hasFailed && running + 1 <= concurrency && todo.length > 0) {
        if (signal?.aborted) throw signal.reason;
        todo.pop()!();
      }
    } catch (error) {
      stop(error);
    }
  };

  const apply = (node: Node, cursor: Cursor, done: Done): void => {
    const outcome = pass.rule(node, cursor);
    if (!isPromise(outcome)) return done(nodesFrom(pass, outcome, node, cursor));
    running++;
    Promise.resolve(outcome).then((result) => {
      running--;
      todo.push(() => done(nodesFrom(pass, result, node, cursor)));
      work();
    }, stop);
  };
  const visitAll = (cursors: readonly Cursor[], done: (splices: TreeSplice[]) => void): void => {
    const results: TreeSplice[][] = [];
    let pending = cursors.length;
    if (pending === 0) return done([]);
    for (let at = pending - 1; at >= 0; at--) {
      todo.push(() =>
        visit(cursors[at], (nodes) => {
          if (nodes) results[at] = replacing(cursors[at], nodes);
          if (--pending === 0) todo.push(() => done(results.flat()));
        }),
      );
    }
  };
  const visit = (cursor: Cursor, done: Done): void => {
    const descend = (): void =>
      visitAll(cursor.children, (splices) => {
        const kept = splices.length > 0 ? [Object.freeze(withReplacements(cursor, splices))] : undefined;
        if (pass.isTopDown) done(kept);
        else apply(kept?.[0] ?? cursor.node, cursor, (nodes) => done(nodes ?? kept));
      });
    if (pass.isTopDown) apply(cursor.node, cursor, (nodes) => (nodes ? done(nodes) : descend()));
    else descend();
  };
  todo.push(() => visitAll(nodesAt(pass.root), (splices) => resolve(resultOf(pass.root, splices))));
  work();
}
