import type { JSX } from "preact";
import { IconButton, Region } from "../shell/controls.js";
import { program } from "../state/workspace.js";
import { LESSONS, place, startLesson } from "./lessons.js";

function Paragraph({ text }: { text: string }): JSX.Element {
  if (text.startsWith(" ")) return <pre>{text.replace(/^ /gm, "")}</pre>;
  return (
    <p>{text.split("`").map((part, at) => (at % 2 === 1 ? <code key={at}>{part}</code> : part))}</p>
  );
}

export function LessonCard(): JSX.Element | null {
  const [number, at] = place.value;
  if (place.value.length === 0) return null;
  const { title, steps, start } = LESSONS[number];
  // A lesson is hidden while other work is on the page, and comes back with its own program.
  if (program.value.name !== start.experiment.program.name) return null;
  const { text, isDone, action } = steps[at];
  const close = (): void => void (place.value = []);
  const [next, onNext] =
    at + 1 < steps.length
      ? ["Next", () => (place.value = [number, at + 1])]
      : number + 1 < LESSONS.length
        ? ["Next lesson", () => startLesson(number + 1)]
        : ["Finish", close];
  const isReady = isDone?.() ?? true;
  return (
    <section class="pane lesson" aria-label="Lesson">
      <div class="bar">
        <h2 class="grow">{title}</h2>
        <IconButton icon="close" label="Close the lesson" onClick={close} />
      </div>
      <Region label="This step" key={at}>
        {text.map((each) => (
          <Paragraph key={each} text={each} />
        ))}
        <div class="row">
          {action && <button onClick={() => void action[1]()}>{action[0]}</button>}
          <strong class="good" role="status">
            {isDone && isReady && "✓ Done"}
          </strong>
        </div>
      </Region>
      <div class="bar">
        <span class="quiet grow">
          {at + 1} of {steps.length}
        </span>
        <button disabled={at === 0} onClick={() => (place.value = [number, at - 1])}>
          Back
        </button>
        <button class={isReady ? "primary" : ""} onClick={onNext}>
          {next}
        </button>
      </div>
    </section>
  );
}
