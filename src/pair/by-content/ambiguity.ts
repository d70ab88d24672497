import type { Occurrence } from "../occurrence";
import { unmoved } from "../unmoved";

/** Nodes that might as well have been paired in another way. Doubts that have a node in common are one. */
export class Doubts {
  /** A forest, in which each doubt is known by its root. */
  private readonly links = new Map<Occurrence, Occurrence>();
  /** Earlier nodes that are known by what they are, wherever they stand. A doubt above does not reach them. */
  readonly certain = new Set<Occurrence>();

  add(members: readonly Occurrence[]): void {
    const root = this.rootOf(members[0]);
    for (const member of members) this.links.set(this.rootOf(member), root);
  }

  /** Each node in doubt, and what stands for its doubt. */
  *[Symbol.iterator](): Iterator<[member: Occurrence, doubt: Occurrence]> {
    for (const member of this.links.keys()) yield [member, this.rootOf(member)];
  }

  private rootOf(member: Occurrence): Occurrence {
    const { links } = this;
    for (let above; (above = links.get(member) ?? member) !== member; member = above)
      links.set(member, links.get(above) ?? above);
    return member;
  }

  /**
   * A run that came or went can slide along equal neighbours: from `a b a b` to `a b`, no one can tell
   * which two went. All that it could slide over is in doubt.
   */
  addSlides(
    olds: readonly Occurrence[],
    news: readonly Occurrence[],
    isTwin: (a: Occurrence, b: Occurrence) => boolean,
  ): void {
    if (news.every(({ id }) => id !== undefined)) return;
    const staying = unmoved(news);
    for (const list of [olds, news]) {
      const stays = (member: Occurrence): boolean => staying.has(member.isLater ? member : member.partner!);
      const slides = (over: number, end: number): boolean =>
        list[over] && stays(list[over]) && list[over].id === undefined && isTwin(list[over], list[end]);
      for (let start = 0, end = 0; start < list.length; start = ++end) {
        while (end < list.length && !stays(list[end])) end++;
        if (start === end) continue;
        let [left, right] = [0, 0];
        while (slides(start - left - 1, end - left - 1)) left++;
        while (slides(end + right, start + right)) right++;
        const members = list.slice(start - left, end + right).filter(({ isScalar }) => !isScalar);
        if (left + right > 0 && members.length > 0) this.add(members);
      }
    }
  }
}
