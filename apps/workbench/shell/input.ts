/** Keys that work anywhere on the page, and files that are dropped on it. */
import { STEPPERS } from "../panels/debugger.js";
import { openFiles, saveProgram } from "../state/files.js";
import { stopAll, togglePlay } from "../state/player.js";
import { chooseFiles } from "./header.js";

const SHORTCUTS = new Map<string, () => void>([
  ["Ctrl+Enter", togglePlay],
  ["Ctrl+.", stopAll],
  ["Ctrl+s", saveProgram],
  ["Ctrl+o", chooseFiles],
  ...STEPPERS.flatMap(({ key, forward, backward }) => [
    [key, forward] as const,
    [`Shift+${key}`, backward] as const,
  ]),
]);

function onKeyDown(event: KeyboardEvent): void {
  const { ctrlKey, metaKey, shiftKey, altKey, key } = event;
  const action = SHORTCUTS.get(
    `${ctrlKey || metaKey ? "Ctrl+" : ""}${shiftKey ? "Shift+" : ""}${key.length === 1 ? key.toLowerCase() : key}`,
  );
  if (!action || altKey) return;
  event.preventDefault();
  event.stopPropagation();
  // What is being typed in a box is entered first.
  if (event.target instanceof HTMLInputElement && event.target.type !== "checkbox")
    event.target.dispatchEvent(new Event("change"));
  action();
}

function onDrag(event: DragEvent): void {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  event.stopPropagation();
  if (event.type === "drop") void openFiles([...event.dataTransfer.files]);
}

/** These listen in the capture phase, so they run before the editor's own listeners. */
export function listenForInput(): void {
  addEventListener("keydown", onKeyDown, true);
  addEventListener("dragover", onDrag, true);
  addEventListener("drop", onDrag, true);
}
