import { show } from "./error";

/** The end of a message about an unknown name: the known ones, and the nearest if it is near. */
export function among(name: unknown, known: readonly unknown[]): string {
  const wanted = String(typeof name === "string" ? name : "").toLowerCase();
  let nearest: unknown;
  let least = Math.min(3, wanted.length / 2 + 0.5);
  for (const candidate of known) {
    const edits = distance(wanted.trim(), String(candidate).toLowerCase());
    if (edits < least) [nearest, least] = [candidate, edits];
  }
  return `expected ${listed(known)}.${nearest === undefined ? "" : ` Did you mean ${show(nearest)}?`}`;
}

export function listed(names: readonly unknown[], prefix = "one of "): string {
  if (names.length < 2) return names.length ? show(names[0]) : "none";
  const more = names.length > 20 ? ` and ${names.length - 20} more` : "";
  return `${prefix}${names.slice(0, 20).map(show).join(", ")}${more}`;
}

/** Levenshtein distance, or 3 if the lengths alone show that it is no less. */
function distance(a: string, b: string): number {
  if (Math.abs(a.length - b.length) > 2) return 3;
  let row = Array.from({ length: b.length + 1 }, (_, at) => at);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++)
      next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])));
    row = next;
  }
  return row[b.length];
}
