/** Work that something else has replaced, kept so that it can be brought back. All tabs share it. */
import { signal } from "@preact/signals";
import { isMapping } from "../../../support/index.js";
import { type ArchiveEntry, withEntry } from "../workspace/archive.js";
import { onStoredElsewhere, readChecked, writeStored } from "../workspace/storage.js";
import { notify, notifyProblem } from "./notices.js";

const KEY = "earlier";

const isEntry = (each: unknown): each is ArchiveEntry =>
  isMapping(each) &&
  typeof each.title === "string" &&
  typeof each.time === "number" &&
  typeof each.text === "string";

const read = (): ArchiveEntry[] =>
  readChecked(KEY, (data) => (data as unknown[]).filter(isEntry)) ?? [];

/** Entries that the storage had no room for. They last only as long as the page. */
let unstored: ArchiveEntry[] = [];

/** Latest first. */
export const archive = signal<readonly ArchiveEntry[]>(read());

function refresh(): void {
  archive.value = [...unstored, ...read()].sort((a, b) => b.time - a.time);
}
onStoredElsewhere(KEY, refresh);

export function addToArchive(work: Omit<ArchiveEntry, "time">): ArchiveEntry {
  const entry = { ...work, time: Date.now() };
  unstored = unstored.filter(({ text }) => text !== entry.text);
  if (!writeStored(KEY, JSON.stringify(withEntry(read(), entry)))) {
    unstored = withEntry(unstored, entry);
    notifyProblem(
      `The browser will not store ${entry.title}, so it is under Earlier work only until this page is closed or reloaded.`,
    );
  }
  refresh();
  return entry;
}

export function removeFromArchive(entry: ArchiveEntry): void {
  const isOther = ({ text }: ArchiveEntry): boolean => text !== entry.text;
  unstored = unstored.filter(isOther);
  writeStored(KEY, JSON.stringify(read().filter(isOther)));
  refresh();
  notify({
    text: `${entry.title} is removed.`,
    action: { label: "Undo", run: () => void addToArchive(entry) },
  });
}
