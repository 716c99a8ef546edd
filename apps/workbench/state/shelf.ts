/** Work that something else has replaced, kept so that it can be brought back. All tabs share it. */
import { signal } from "@preact/signals";
import { isMapping } from "../../../support/index.js";
import { type Shelved, withShelved } from "../work/shelved.js";
import { onStoredElsewhere, readChecked, writeStored } from "../work/storage.js";
import { complain, notify } from "./notices.js";

const KEY = "earlier";

const isShelved = (each: unknown): each is Shelved =>
  isMapping(each) &&
  typeof each.title === "string" &&
  typeof each.time === "number" &&
  typeof each.text === "string";

const read = (): Shelved[] =>
  readChecked(KEY, (data) => (data as unknown[]).filter(isShelved)) ?? [];

/** What the storage had no room for. It lasts only as long as the page. */
let unstored: Shelved[] = [];

/** Latest first. */
export const shelf = signal<readonly Shelved[]>(read());

function refresh(): void {
  shelf.value = [...unstored, ...read()].sort((a, b) => b.time - a.time);
}
onStoredElsewhere(KEY, refresh);

export function shelve(work: Omit<Shelved, "time">): Shelved {
  const entry = { ...work, time: Date.now() };
  unstored = unstored.filter(({ text }) => text !== entry.text);
  if (!writeStored(KEY, JSON.stringify(withShelved(read(), entry)))) {
    unstored = withShelved(unstored, entry);
    complain(
      `The browser will not store ${entry.title}, so it is under Earlier work only until this page is closed or reloaded.`,
    );
  }
  refresh();
  return entry;
}

export function forget(entry: Shelved): void {
  const isOther = ({ text }: Shelved): boolean => text !== entry.text;
  unstored = unstored.filter(isOther);
  writeStored(KEY, JSON.stringify(read().filter(isOther)));
  refresh();
  notify({
    text: `${entry.title} is removed.`,
    action: { label: "Undo", run: () => void shelve(entry) },
  });
}
