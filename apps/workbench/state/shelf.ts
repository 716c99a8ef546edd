/** Work that something else has replaced, kept so that it can be brought back. */
import { signal } from "@preact/signals";
import { isMapping } from "../../../support/index.js";
import { readChecked, writeStored } from "../work/storage.js";

export interface Shelved {
  readonly title: string;
  /** In milliseconds since 1970. */
  readonly time: number;
  /** Its stored form as JSON, which is checked only when it is brought back. */
  readonly text: string;
}

const KEY = "earlier";
const MOST_KEPT = 20;

const isShelved = (each: unknown): each is Shelved =>
  isMapping(each) &&
  typeof each.title === "string" &&
  typeof each.time === "number" &&
  typeof each.text === "string";

const read = (): Shelved[] =>
  readChecked(KEY, (data) => (data as unknown[]).filter(isShelved)) ?? [];

/** Latest first. */
export const shelf = signal<readonly Shelved[]>(read());

/** What the storage has no room for lasts only as long as the page. */
export function shelve(title: string, text: string): Shelved {
  const entry = { title, time: Date.now(), text };
  // Another tab may have added some.
  const all = [entry, ...shelf.peek(), ...read()].sort((a, b) => b.time - a.time);
  const kept = all.filter((each, at) => all.findIndex(({ text }) => text === each.text) === at);
  shelf.value = kept.slice(0, MOST_KEPT);
  writeStored(KEY, JSON.stringify(shelf.peek()));
  return entry;
}
