/** A worker's entry. It does one task at a time. */
import { InputError } from "../../../support/index.js";
import type { Context, Reply, Request } from "./protocol.js";
import * as TASKS from "./tasks.js";

/** Quicker work shows no progress, which would only flicker. */
const PROGRESS_MILLISECONDS = 200;

let isPaused = false;

const reply = (message: Reply): void => postMessage(message);

function describeError(error: unknown): string {
  if (error instanceof InputError) return error.message;
  const message = error instanceof Error ? error.message : String(error);
  return error instanceof RangeError && /alloc|length/i.test(message)
    ? "there is not enough memory for this; use a smaller network"
    : `${message}. This is a fault in Flitwork, not in your input.`;
}

async function perform(task: string, input: unknown): Promise<void> {
  let reported = performance.now();
  const context: Context = {
    report(report) {
      if (report.progress && performance.now() - reported < PROGRESS_MILLISECONDS) return;
      reported = performance.now();
      reply({ report });
    },
    isPaused: () => isPaused,
  };
  try {
    reply({ output: await TASKS[task as keyof typeof TASKS](input as never, context) });
  } catch (error) {
    reply({ problem: describeError(error) });
  }
}

onmessage = ({ data }: MessageEvent<Request>) => {
  isPaused = data === "pause";
  if (data !== "pause") void perform(data.task, data.input);
};
