import { treeMatchers } from "kindtree/testing";
import { expect, expectTypeOf } from "vitest";

expect.extend(treeMatchers);

expect({}).not.toShareStructureWith({});
expectTypeOf(expect({}).toEqualTree({}, { ignore: ["id"] })).toBeVoid();
expectTypeOf(expect(Promise.resolve({})).resolves.toEqualTree({})).toEqualTypeOf<Promise<void>>();

// @ts-expect-error `ignore` is a list of names.
expect({}).toEqualTree({}, { ignore: "id" });
