// The writable copies that a patch works on. Only the records and lists on its paths are opened.

import { dense } from "../../value/list";
import { copyRecord, hasOwn, isObject, put, type Container } from "../../value/object";
import { copyHidden } from "../../value/scope";
import { isPlain } from "../../value/value-type";

const CHUNK = 1024;

/** A writable copy of a record or a list, addressed by the keys of a pointer. */
export abstract class Opened {
  abstract readonly isList: boolean;
  /** The value under a key; `undefined` if there is none. */
  abstract get(key: string): unknown;
  abstract set(key: string, value: unknown): void;
  /** False if the key is no place to add at. */
  abstract add(key: string, value: unknown): boolean;
  abstract remove(key: string): void;
  /** A shallow plain copy. */
  abstract toPlain(): Container;
  /** Enough of it to tell its kind, at no cost. It is not to be written to. */
  abstract peek(): Container;

  /** As `measure` counts, a list is a level only within a list. */
  levelsIn(holder: Opened): number {
    return Number(!this.isList || holder.isList);
  }
}

class OpenedRecord extends Opened {
  readonly isList = false;

  private readonly fields: Container;

  constructor(
    source: Container,
    private readonly hidden: ReadonlySet<string> | undefined,
  ) {
    super();
    this.fields = this.copy(source);
  }

  get(key: string): unknown {
    return hasOwn(this.fields, key) ? this.fields[key] : undefined;
  }

  set(key: string, value: unknown): void {
    put(this.fields, key, value);
  }

  add(key: string, value: unknown): boolean {
    this.set(key, value);
    return true;
  }

  remove(key: string): void {
    delete this.fields[key];
  }

  toPlain(): Container {
    return this.copy(this.fields);
  }

  peek(): Container {
    return this.fields;
  }

  private copy(source: Container): Container {
    const copy = copyRecord(source);
    if (this.hidden) copyHidden(this.hidden, copy, source);
    return copy;
  }
}

/** Kept in chunks, since a splice for each operation would make reversing a long list quadratic. */
class OpenedList extends Opened {
  readonly isList = true;
  private readonly chunks: unknown[][] = [];
  private length: number;

  constructor(list: readonly unknown[]) {
    super();
    const items = [...dense(list)];
    this.length = items.length;
    for (let at = 0; at === 0 || at < items.length; at += CHUNK)
      this.chunks.push(items.slice(at, at + CHUNK));
  }

  get(key: string): unknown {
    const index = toIndex(key);
    if (!(index < this.length)) return undefined;
    const [chunk, at] = this.seek(index);
    return chunk[at];
  }

  set(key: string, value: unknown): void {
    const [chunk, at] = this.seek(Number(key));
    chunk[at] = value;
  }

  add(key: string, value: unknown): boolean {
    const index = key === "-" ? this.length : toIndex(key);
    if (!(index <= this.length)) return false;
    const [chunk, at] = this.seek(index);
    chunk.splice(at, 0, value);
    if (chunk.length > 2 * CHUNK) this.chunks.splice(this.chunks.indexOf(chunk) + 1, 0, chunk.splice(CHUNK));
    this.length++;
    return true;
  }

  remove(key: string): void {
    const [chunk, at] = this.seek(Number(key));
    chunk.splice(at, 1);
    this.length--;
  }

  toPlain(): Container {
    // `concat` copies whole chunks, where `flat` goes item by item.
    return ([] as unknown[]).concat(...this.chunks) as unknown as Container;
  }

  peek(): Container {
    return this.chunks[0] as unknown as Container;
  }

  private seek(index: number): [unknown[], number] {
    const { chunks } = this;
    let at = 0;
    while (at < chunks.length - 1 && index >= chunks[at].length) index -= chunks[at++].length;
    return [chunks[at], index];
  }
}

/** `NaN` unless the key is an index as RFC 6901 writes one. */
function toIndex(key: string): number {
  return /^(0|[1-9]\d*)$/.test(key) ? Number(key) : NaN;
}

/** `undefined` for a value that a pointer cannot enter. `hidden` names the fields to copy even if they are not enumerable. */
export function open(value: unknown, hidden?: ReadonlySet<string>): Opened | undefined {
  if (value instanceof Opened) return value;
  if (Array.isArray(value)) return new OpenedList(value);
  return isObject(value) && isPlain(value) ? new OpenedRecord(value, hidden) : undefined;
}

/** The plain value that an opened one now stands for. The new parts are not frozen. */
export function close(value: unknown): unknown {
  const box: Container = { value };
  const todo = [box];
  for (const holder of todo) {
    for (const key of Array.isArray(holder) ? holder.keys() : Object.keys(holder)) {
      const item = holder[key];
      if (item instanceof Opened) todo.push((holder[key] = item.toPlain()));
    }
  }
  return box.value;
}
