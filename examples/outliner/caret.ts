// The caret lives in the DOM. This file remembers it across what would lose it: an undo, or a click on a button.

export type Caret = { id: string; start?: number; end?: number };

export const fieldOf = (id: string) => document.getElementById(id) as HTMLTextAreaElement | null;

export function caretNow(): Required<Caret> | undefined {
  const field = document.activeElement;
  if (!(field instanceof HTMLTextAreaElement)) return undefined;
  return { id: field.id, start: field.selectionStart, end: field.selectionEnd };
}

/** With no offsets, the caret stands where it last did in that row. It does not scroll. */
export function putCaret({ id, start, end = start }: Caret): void {
  fieldOf(id)?.focus({ preventScroll: true });
  if (start !== undefined) fieldOf(id)?.setSelectionRange(start, end!);
}

let last: Caret | undefined;

/** Where the caret stood as the user's present action began. */
export const caretBefore = (): Caret | undefined => last;

export function watchCaret(): void {
  const remember = (event: Event): void => {
    if (!(event as InputEvent).isComposing) last = caretNow() ?? last;
  };
  for (const type of ["keydown", "pointerdown", "beforeinput", "compositionstart"])
    document.addEventListener(type, remember, { capture: true });
}
