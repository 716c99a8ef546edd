/** Work survives a reload: each tab keeps its own, and a new tab takes the latest of any. A link replaces it. */
import { effect } from "@preact/signals";
import { InputError } from "../../../support/index.js";
import { encodeFragment, parseFragment } from "../workspace/link.js";
import { readChecked, readStored, writeStored } from "../workspace/storage.js";
import { checkWorkspace, stored } from "../workspace/workspace.js";
import { addToArchive } from "./archive.js";
import { notifyProblem } from "./notices.js";
import { adopt, isOwn, replaceWorkspace, formatTitle, workspace } from "./workspace.js";

const [WORK, IS_EXAMPLE] = ["work", "is-example"];
const SAVE_MILLISECONDS = 300;

/** What this tab last saw in the storage that tabs share. */
let shared = readStored(WORK);
let isKept = true;
let timer: ReturnType<typeof setTimeout> | undefined;

function save(): void {
  clearTimeout(timer);
  timer = undefined;
  const text = JSON.stringify(stored(workspace.peek()));
  const found = readStored(WORK);
  const isFromOtherTab = found !== undefined && found !== shared && found !== text;
  if (isFromOtherTab && readStored(IS_EXAMPLE) !== "true") {
    const other = readChecked(WORK, checkWorkspace);
    const title = other ? formatTitle(other.experiment) : "Work from another tab";
    addToArchive({ title, text: found });
  }
  const areKept = (["sessionStorage", "localStorage"] as const).map(
    (area) => writeStored(WORK, text, area) && writeStored(IS_EXAMPLE, String(!isOwn.peek()), area),
  );
  shared = readStored(WORK);
  const wasKept = isKept;
  isKept = !areKept.includes(false);
  if (wasKept && !isKept)
    notifyProblem(
      "The browser will not store this work, so closing the page would lose it. Save it as a file, or remove some curves or Earlier work.",
    );
}

function restore(): void {
  const area = readStored(WORK, "sessionStorage") === undefined ? "localStorage" : "sessionStorage";
  const text = readStored(WORK, area);
  // If another tab has saved since this one did, the next `save` will archive that tab's work.
  shared = text;
  const kept = readChecked(WORK, checkWorkspace, area);
  if (kept) adopt(kept, readStored(IS_EXAMPLE, area) !== "true");
  else if (text !== undefined) {
    addToArchive({ title: "Work that could not be read", text });
    notifyProblem(
      "The work that this browser had stored cannot be read. It is kept under Earlier work.",
    );
  }
}

async function followLink(): Promise<void> {
  const fragment = location.hash.slice(1);
  if (fragment === "") return;
  // Otherwise a reload would open the link again, over whatever has been done since.
  history.replaceState(null, "", location.href.split("#")[0]);
  try {
    replaceWorkspace(await parseFragment(fragment), true);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    notifyProblem(`That link cannot be opened, so your work is as it was: ${error.message}.`);
  }
}

export async function link(): Promise<string> {
  return `${location.href.split("#")[0]}#${await encodeFragment(workspace.peek())}`;
}

export async function startAutosave(): Promise<void> {
  restore();
  const restored = workspace.peek();
  effect(() => {
    if (workspace.value !== restored) timer ??= setTimeout(save, SAVE_MILLISECONDS);
  });
  const flush = (): void => void (timer !== undefined && save());
  addEventListener("pagehide", flush);
  document.addEventListener("visibilitychange", flush);
  addEventListener("hashchange", () => void followLink());
  await followLink();
}
