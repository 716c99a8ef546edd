/** The terminal debugger's own prompt. */
import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { command } from "../state/player.js";
import { log } from "../state/session.js";

const INTRODUCTION =
  "Every command of flitwork debug works here. Try help, info packets, why, or break east if router == 5.";

/** What has been typed, latest last, and how far back the arrow keys have gone. */
const typed: string[] = [];
let back = 0;

/** An empty line repeats the last command. */
function onKeyDown(event: KeyboardEvent & { currentTarget: HTMLInputElement }): void {
  const { key, currentTarget: input } = event;
  if (key === "Enter") {
    const text = input.value.trim() || typed.at(-1);
    if (text && text !== typed.at(-1)) typed.push(text);
    if (text) command(text);
    back = 0;
  } else if (key === "ArrowUp" || key === "ArrowDown")
    back = Math.max(0, Math.min(typed.length, back + (key === "ArrowUp" ? 1 : -1)));
  else return;
  event.preventDefault();
  input.value = typed[typed.length - back] ?? "";
}

export function ConsolePanel(): JSX.Element {
  const output = useRef<HTMLPreElement>(null);
  useEffect(() => output.current?.scrollTo(0, output.current.scrollHeight), [log.value]);
  return (
    <>
      <pre ref={output} role="log" aria-label="Debugger's output" tabIndex={0}>
        {[INTRODUCTION, ...log.value].join("\n")}
      </pre>
      <label class="prompt">
        (flitwork)
        <input
          class="grow"
          aria-label="Command"
          autocomplete="off"
          spellcheck={false}
          onKeyDown={onKeyDown}
        />
      </label>
    </>
  );
}
