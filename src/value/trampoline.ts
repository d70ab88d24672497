// How a recursive function goes to any depth. Every 64 levels it defers its call instead of making it, and
// while any call is deferred, so is all that would have come after. The native stack thus unwinds, and the
// work still happens in the order of plain recursion.
//
// Copying and comparing work this way because recursion visits a field as it is read, and allocates nothing.
// A stack of frames made them take half as long again.

/** Calls that have been put off, in order. Each is given the result of the one before. */
export type Trampoline = ((result: unknown) => unknown)[];

export function mustDefer(deferred: Trampoline, depth: number): boolean {
  return depth % 64 === 0 || deferred.length > 0;
}

/** Makes the calls that wait, and those that they put off in turn. It gives the last result, and stops at `false`. */
export function runDeferred(deferred: Trampoline, result: unknown): unknown {
  for (const stack: Trampoline = []; result !== false; result = stack.pop()!(result)) {
    while (deferred.length) stack.push(deferred.pop()!);
    if (!stack.length) break;
  }
  return result;
}
