/** Earlier work, and which of it gives way when there is too much. */

export interface ArchiveEntry {
  readonly title: string;
  /** In milliseconds since 1970. */
  readonly time: number;
  /** Its stored form as JSON, which is checked only when it is brought back. */
  readonly text: string;
  /** Its program is a bundled one, unedited: only its settings are the user's. */
  readonly isExample?: boolean;
}

const MOST_KEPT = 20;

/** Adds an entry at the front. Browsing examples, or working in two tabs, makes many entries, which must not push out the only copy of a program. */
export function withEntry(earlier: readonly ArchiveEntry[], entry: ArchiveEntry): ArchiveEntry[] {
  const others = earlier.filter(({ text }) => text !== entry.text);
  const all = [entry, ...others];
  if (all.length <= MOST_KEPT) return all;
  const spare =
    others.findLast(({ isExample }) => isExample) ??
    others.findLast((each) => all.find(({ title }) => title === each.title) !== each) ??
    others.at(-1);
  return all.filter((each) => each !== spare);
}
