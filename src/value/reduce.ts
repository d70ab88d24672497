// A fold over any value, at any depth. Hashing and the limits are built on it.

import type { Key, Path } from "../error";
import { checkpointDepth, failCycle } from "./cycle";
import { HEAVY, markedScope } from "./marks";
import { isObject, type Container } from "./object";
import { plainIn, type Scope } from "./scope";
import { itemsOf, opensLoc, valueTypeOf, type ValueType } from "./value-type";

/** Results for heavy containers. A `Map` serves one call; a `WeakMap` may serve all calls on immutable values. */
export interface Memo<R> {
  get(container: object, scope: Scope | undefined): R | undefined;
  set(container: object, result: R, scope: Scope | undefined): unknown;
}

/** A summary of a value, computed from the summaries of its parts. */
export interface Reducer<R> {
  /** For a primitive (`type` is absent), or an object with no parts to visit. */
  leaf(value: unknown, type: ValueType | undefined, path: () => Path): R;
  /** For a container. `keys` are those of a record; a Map's parts are its keys and values in turn. */
  branch(type: ValueType, parts: R[], keys: readonly string[] | undefined): R;
  /** The value's scope. What that omits is left out. */
  readonly scope?: Scope;
  /** Whether a node's mark gives its scope too, as for a tree in another's field. */
  readonly followsMarks?: boolean;
  /** Takes the scope's place in saying which fields are left out. */
  omits?(key: string, holder: Container, scope: Scope | undefined): boolean | undefined;
  /** Whether the value is a field's, so that an untagged instance is opaque even at the top. */
  readonly isField?: boolean;
  /** Whether Maps and Sets go to `leaf`. */
  readonly collectionsAreLeaves?: boolean;
}

interface Frame<R> {
  readonly source: Container;
  /** The source, as its scope reads it. */
  readonly fields: Container;
  readonly scope: Scope | undefined;
  readonly type: ValueType;
  readonly keys: string[] | undefined;
  readonly items: unknown[];
  readonly parts: R[];
  readonly inLoc: boolean;
  weight: number;
}

/** Summarises a value bottom-up, on an explicit stack. Fields that hold `undefined` count as absent. */
export function reduce<R>(root: unknown, reducer: Reducer<R>, memo: Memo<R> = new Map()): R {
  const { omits = (key, holder, scope) => scope?.omits(key, holder), isField } = reducer;
  const stack: Frame<R>[] = [];
  const keyOf = ({ keys, parts }: Frame<R>): Key => (keys ? keys[parts.length] : parts.length);
  const path = (): Path => stack.map(keyOf);
  let value = root;
  let inLoc = false;
  let { scope } = reducer;

  for (;;) {
    let result = isObject(value) ? memo.get(value, scope) : reducer.leaf(value, undefined, path);
    if (result === undefined) {
      const source = value as Container;
      if (reducer.followsMarks) scope = markedScope(source) ?? scope;
      const fields = plainIn(scope, source);
      const type = valueTypeOf(fields, inLoc || (!isField && stack.length === 0));
      const isCollection = (type === "Map" || type === "Set") && !reducer.collectionsAreLeaves;
      if (type === "record" || type === "list" || isCollection) {
        if (stack[checkpointDepth(stack.length)]?.source === source) failCycle(root, path());
        const keys =
          type === "record"
            ? Object.keys(fields).filter((key) => fields[key] !== undefined && !omits(key, fields, scope))
            : undefined;
        const items = keys ? keys.map((key) => fields[key]) : itemsOf(source, type);
        stack.push({
          source,
          fields,
          scope,
          type,
          keys,
          items,
          parts: [],
          inLoc,
          weight: 1 + (items.length >> 3),
        });
      } else result = reducer.leaf(source, type, path);
    }

    let frame: Frame<R>;
    for (let weight = isObject(value) ? 1 : 0; ;) {
      if (stack.length === 0) return result!;
      frame = stack[stack.length - 1];
      if (result !== undefined) {
        frame.parts.push(result);
        frame.weight += weight;
      }
      if (frame.parts.length < frame.items.length) break;
      result = reducer.branch(frame.type, frame.parts, frame.keys);
      stack.pop();
      weight = frame.weight < HEAVY ? frame.weight : (memo.set(frame.source, result, frame.scope), 1);
    }
    value = frame.items[frame.parts.length];
    scope = isObject(value) ? frame.scope?.within(keyOf(frame), frame.fields, value) : undefined;
    inLoc = frame.inLoc || opensLoc(frame.source, keyOf(frame), !isField && stack.length === 1);
  }
}
