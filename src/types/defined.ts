// The types of the nodes and constructors of a tree type from `defineTree`, inferred from its declaration.

import type { Presence } from "../declare/builder-types";
import type { Trees } from "./model";
import type { Joined } from "./names";

/** All that the types need of a declaration. Each group is a union of kinds. */
export interface Declared {
  readonly kinds: object;
  readonly groups: object;
  readonly common: object;
  readonly aliases: object;
  readonly tag: string;
  /** The name of the id field, or `never`. */
  readonly id: string;
  readonly idType: string | number;
  readonly forest: boolean;
  /** The kind or group that the option `root` names, or `never`. */
  readonly root: PropertyKey;
}

/** A declaration, from what was inferred of `defineTree`'s arguments. */
export interface Declaration<
  Kinds extends object,
  Groups extends object,
  Common extends object,
  Aliases extends object,
  Tag extends string,
  Id extends string,
  IdType extends string | number,
  Forest extends boolean = false,
  Root extends PropertyKey = never,
> {
  readonly kinds: Kinds;
  readonly groups: Groups;
  readonly common: Common;
  readonly aliases: Aliases;
  readonly tag: Tag;
  readonly id: Id;
  readonly idType: IdType;
  readonly forest: Forest;
  readonly root: Root;
}

type FieldsOf<D extends Declared, Kind> = D["common"] & D["kinds"][Kind & keyof D["kinds"]];

type PresenceOf<F> = F extends { "~field": { presence: infer P } } | { "~slot": { presence: infer P } }
  ? P
  : never;

type KeysWith<Fields, P extends Presence> = {
  [Key in keyof Fields]: PresenceOf<Fields[Key]> extends P ? Key : never;
}[keyof Fields];

type Expand<D extends Declared, Names> = (Names extends "_"
  ? keyof D["kinds"]
  : Names extends keyof D["groups"]
    ? D["groups"][Names]
    : Names) &
  keyof D["kinds"];

/** A slot that names no kind takes any. */
type OrAny<Names> = [Names] extends [never] ? "_" : Names;

type ValueOf<D extends Declared, F, Side extends "value" | "input"> = F extends {
  "~field": Record<Side, infer Value>;
}
  ? Value
  : F extends { "~slot": { names: infer Names; many: infer Many; null: infer Null } }
    ? | Null
      | (Many extends true
          ? Side extends "value"
            ? DefinedNodes<OrAny<Names>, D>[]
            : readonly DefinedNodes<OrAny<Names>, D>[]
          : DefinedNodes<OrAny<Names>, D>)
    : never;

/** Only the keys and their modifiers. The values are looked up lazily, which is what lets kinds be recursive. */
type Keys<Fields, Required extends Presence> = Record<KeysWith<Fields, Required>, 0> &
  Partial<Record<Exclude<keyof Fields, KeysWith<Fields, Required>>, 0>>;

type KeysOf<D extends Declared, Kind> = Record<D["tag"] | D["id"], 0> &
  Keys<FieldsOf<D, Kind>, "required" | "defaulted">;

/**
 * The node of one kind. Hovers, errors and declaration files show this alias in place of the fields, which
 * would unfold without end. The kind comes first, since the compiler cuts a long type short.
 */
export type DefinedNode<Kind, D extends Declared> = {
  readonly [Key in keyof KeysOf<D, Kind>]: Key extends keyof FieldsOf<D, Kind>
    ? ValueOf<D, FieldsOf<D, Kind>[Key], "value">
    : Key extends D["tag"]
      ? Kind
      : D["idType"];
};

type ByKind<D extends Declared> = { [Kind in keyof D["kinds"]]: DefinedNode<Kind, D> };

/** The nodes of some kinds or groups, or of any kind for `"_"`. One name keeps an error short, where a list of kinds would not. */
export type DefinedNodes<Names, D extends Declared> = ByKind<D>[Expand<D, Names>];

type InputKeys<D extends Declared, Kind> = Partial<Record<D["id"], 0>> &
  Keys<Omit<FieldsOf<D, Kind>, D["id"]>, "required">;

/** What the constructor of a kind takes. Errors show this alias in place of the fields. */
type FieldsFor<Kind, D extends Declared> = {
  readonly [Key in keyof InputKeys<D, Kind>]:
    | (Key extends keyof FieldsOf<D, Kind> ? ValueOf<D, FieldsOf<D, Kind>[Key], "input"> : D["idType"])
    | (undefined & InputKeys<D, Kind>[Key]);
};

type SlotKeys<Fields> = {
  [Key in keyof Fields]: Fields[Key] extends { "~slot": object } ? Key : never;
}[keyof Fields] &
  string;

type Routes<Keys> = Keys extends unknown ? [Keys] : never;

type HeldKinds<D extends Declared, Fields> = {
  [Key in keyof Fields]: Fields[Key] extends { "~slot": { names: infer Names } }
    ? Expand<D, OrAny<Names>>
    : never;
}[keyof Fields];

/** The model of a tree type that `defineTree` made. */
export interface DefinedModel<D extends Declared> extends Trees<
  DefinedNodes<"_", D>,
  DefinedNodes<"_", D>,
  D["forest"],
  DefinedNodes<[D["root"]] extends [never] ? "_" : D["root"], D>
> {
  readonly loose: false;
  readonly scalar: never;
  readonly tag: D["tag"];
  readonly parent: never;
  readonly id: D["idType"];
  readonly idPlace: D["id"];
  readonly kind: keyof D["kinds"] & (string | number);
  readonly untagged: never;
  readonly nodes: ByKind<D>;
  readonly named: Joined<
    ByKind<D> & {
      [Group in keyof D["groups"] | "_"]: DefinedNodes<Group, D>;
    }
  >;
  readonly inputs: { [Kind in keyof D["kinds"]]: FieldsFor<Kind, D> };
  readonly groups: D["groups"];
  readonly aliases: D["aliases"];
  readonly routes: { [Kind in keyof D["kinds"]]: Routes<SlotKeys<FieldsOf<D, Kind>>> };
  readonly slot: string;
  readonly knownSlot: { [Kind in keyof D["kinds"]]: SlotKeys<FieldsOf<D, Kind>> }[keyof D["kinds"]];
  readonly held: Record<
    D["tag"],
    { [Kind in keyof D["kinds"]]: HeldKinds<D, FieldsOf<D, Kind>> }[keyof D["kinds"]]
  >;
  readonly hasReadonly: true;
}
