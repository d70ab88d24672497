// `kindtree/compile`: tree types whose whole-tree work runs through generated code. Each generated function
// is called a kernel, and gives just what the general code gives.

import type { Derivers } from "../api/tree-type";
import { binderOf, brand, schemaOf } from "../declare/brand";
import type { Kernels } from "../shape/kernels";
import { schemaView, type Schema } from "../shape/schema";
import type { CoreTreeType, TreeShape } from "../types/model";
import { admitKernel } from "./admit";
import { methodKernel } from "./method";
import { searchKernel, traverseKernel } from "./traverse";
import { differenceKernel, thawKernel } from "./values";

/**
 * A tree type with the same functions, results and errors, whose whole-tree work runs through code that is
 * generated for its kinds on first use. Its trees and those of `type` are interchangeable. Where a host
 * forbids generated code, it works as `type` does.
 */
export function compile<T extends TreeShape>(type: T): T;
export function compile(type: object): object {
  const core = compileCore(type);
  return binderOf(type)?.(core) ?? core;
}

function compileCore(type: object): object {
  const { make, kinds, extend, without } = type as Partial<CoreTreeType> & Derivers;
  const derivers = extend && {
    extend: (...args: unknown[]) => compileCore(extend(...args)),
    without: (...args: unknown[]) => compileCore(without!(...args)),
  };
  return brand(withKernels(schemaOf(type).schema), { ...(make && { make }), kinds, ...derivers });
}

/** A view of a schema, which shares its proofs and indexes. */
function withKernels(base: Schema): Schema {
  const schema = schemaView(base);
  let kernels: Kernels | undefined;
  schema.kernels = () => (kernels ??= generate(base));
  return schema;
}

function generate(schema: Schema): Kernels {
  const traverse = traverseKernel(schema);
  // One refusal is enough, as a page reports each.
  if (!traverse) return {};
  const kernels = { traverse, search: searchKernel(schema, traverse), method: methodKernel(schema) };
  if (schema.isDescribed) return kernels;
  return {
    ...kernels,
    admit: admitKernel(schema),
    difference: differenceKernel(schema),
    thaw: thawKernel(schema),
  };
}
