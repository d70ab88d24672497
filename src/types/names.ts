// Small type-level helpers for the names of kinds, groups and fields.

/** A tag, an id, or the name of a kind or group. */
export type Name = string | number;

/** A member of a string enum as a plain string. */
export type Plain<Kind> = Kind extends string ? `${Kind}` : Kind;

/** An intersection as one record. The `as` keeps a lookup by a type parameter from being split between its parts. */
export type Joined<Parts> = { readonly [Key in keyof Parts as Key]: Extract<Parts[Key], object> };

/** The kinds of each group as a union, from their lists. */
export type Unions<Groups> = {
  [Group in keyof Groups]: Groups[Group] extends readonly (infer Kind)[] ? Plain<Kind> : never;
} & {};

/** The option `mergeBy`, by the names of fields. */
export type MergeBy<Field extends PropertyKey> = { readonly [Key in Field]?: "key" | "text" };

/** The literals among some names. `number` itself can be assigned to a member of an enum, so that is no test. */
export type Literal<Names> = Names extends Name ? ({} extends Record<Names, 0> ? never : Names) : never;
