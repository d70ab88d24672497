// Meta fields, such as `loc`, say where a node came from and not what it is. Comparisons leave them out.

import { hasOwn, own } from "./object";

/** Some fields, by name and by what holds them. A Set of names is one that does not mind the holder. */
export interface FieldTest {
  has(key: string, holder: object): boolean;
}

/** The fields of a tree type that say where a node came from, or link back up. */
export interface Meta extends FieldTest {
  readonly names: ReadonlySet<string>;
}

/** Gives a copy of a node the meta that its source has but does not list, as recast keeps its `original`. */
export function copyHidden(names: ReadonlySet<string>, copy: object, source: object): void {
  for (const name of names) {
    if (hasOwn(copy, name)) continue;
    const property = Object.getOwnPropertyDescriptor(source, name);
    if (property && !property.enumerable)
      Object.defineProperty(copy, name, { value: own(source, name), writable: true, configurable: true });
  }
}
