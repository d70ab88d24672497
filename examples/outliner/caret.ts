// The caret lives in the DOM. This file remembers it across what would lose it: an undo, or a row that is mounted anew.

export type Caret = { id: string; start: number; end: number };

export const fieldOf = (id: string) => document.getElementById(id) as HTMLTextAreaElement | null;

export function caretNow(): Caret | undefined {
  const field = document.activeElement;
  if (!(field instanceof HTMLTextAreaElement)) return undefined;
  return { id: field.id, start: field.selectionStart, end: field.selectionEnd };
}

/** Says whether the row is there. With no offsets, the caret stands where it last did in that row. */
export function putCaret({ id, start, end = start }: Partial<Caret>, options?: FocusOptions): boolean {
  const field = id === undefined ? null : fieldOf(id);
  field?.focus(options);
  if (start !== undefined) field?.setSelectionRange(start, end!);
  return field !== null;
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
