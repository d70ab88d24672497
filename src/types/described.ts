/** A node of a tree that was described without a union type. */
export type LooseNode<Tag extends string> = { readonly [Key in Tag]: string | number } & {
  readonly [field: string]: unknown;
};

type ByKind<Union, Tag> = { [Node in Union as Node[Tag & keyof Node] & (string | number)]: Node };

type Input<Node, Tag, Id> = Node extends unknown
  ? Omit<Node, (Tag | Id) & keyof Node> & Partial<Pick<Node, Id & keyof Node>>
  : never;

type Inputs<Nodes, Tag, Id> = { [Kind in keyof Nodes]: Input<Nodes[Kind], Tag, Id> };

export interface DescribedModel<
  Union extends object,
  Tag extends string,
  Groups extends object,
  Id extends string,
> {
  readonly node: Union;
  readonly tag: Tag;
  readonly nodes: ByKind<Union, Tag>;
  readonly inputs: Inputs<ByKind<Union, Tag>, Tag, Id>;
  readonly groups: Groups;
  readonly aliases: {};
}

export interface LooseModel<Tag extends string> {
  readonly node: LooseNode<Tag>;
  readonly tag: Tag;
  readonly nodes: { readonly [kind: string]: LooseNode<Tag> };
  readonly inputs: { readonly [kind: string]: { readonly [field: string]: unknown } };
  readonly groups: {};
  readonly aliases: {};
}

/** The names of each kind's slots. `_` serves the kinds that are not listed. */
export type Slots = { readonly [kind: string]: readonly string[] | undefined };

export interface DescribeOptions<Tag, Groups, Id> {
  /** The field that holds the kind. The default is `"kind"`. */
  readonly tag?: Tag;
  /** Named sets of kinds. They may overlap. */
  readonly groups?: Groups;
  /** The field that holds a unique id. Nodes may lack it. */
  readonly id?: Id;
  /** Makes an id for `make`, `create` and `duplicate`. The default gives random strings. */
  readonly newId?: () => string | number;
}
