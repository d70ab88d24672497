// Keeps hovers and compile errors short. Every node's type holds its whole declaration, which they would
// print: twenty lines for four kinds. Declaration files do need it whole.
//
// The compiler shows a private alias by name in hovers and errors, and writes it out in declaration files. It
// shows the alias's argument too, so that is packed to print as `never`.

/** The two `shown` clash, so the intersection prints as `never`. Inference can still take it apart. */
export type Packed<T> = { readonly shown: true; readonly content: T } & Clash;

type Clash = { readonly shown: false };

export type Unpacked<Pack> = [Pack] extends [infer Box & Clash]
  ? Box extends { readonly content: infer T }
    ? T
    : never
  : never;

/** An intersection, since two object types with one alias would be compared by its arguments alone. */
type Elided<Pack> = Unpacked<Pack> & { readonly "~elided"?: true };

type Probe = Unpacked<Packed<true>>;

/** `T`, shown as `Elided<never>`. A compiler that could not unpack it would get `T` as it is. */
export type Brief<T> = [Probe, true] extends [true, Probe] ? Elided<Packed<T>> : T;
