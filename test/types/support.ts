type IsSame<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** `exactly<T>()(value)` compiles only if the value's type is `T`: no wider, no narrower and not `any`. */
export declare function exactly<Expected>(): <Actual = Expected>(
  value: Actual,
  ...mismatch: IsSame<Actual, Expected> extends true ? [] : [expected: Expected]
) => Actual;
