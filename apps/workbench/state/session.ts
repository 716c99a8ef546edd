/** The page's end of a debugging session: its requests, in turn, and what they last showed. */
import { batch, computed, signal } from "@preact/signals";
import type { Progress } from "../../../analysis/index.js";
import type { ExperimentInput } from "../../../experiments/index.js";
import { WorkerClient } from "../worker/client.js";
import type { DebugReply, DebugRequest } from "../worker/session.js";
import { type EditableExperiment, NO_STEADY_LOAD, type Pair } from "../workspace/workspace.js";
import { notify, notifyProblem } from "./notices.js";
import { breakpoints, experiment, pair } from "./workspace.js";

/** What is run: the experiment, or some other that is made from it. */
export interface Subject {
  readonly kind: "traffic" | "packet" | "deadlock";
  /** The fields in which it differs from the experiment. */
  readonly fields: ExperimentInput;
}

export interface Frame extends DebugReply {
  /** When the frame arrived, and how long it is shown when playing cycle by cycle, in milliseconds. */
  readonly time: number;
  readonly duration: number;
}

export const TRAFFIC: Subject = { kind: "traffic", fields: {} };

/** One packet between a pair of terminals; or all the traffic, if the pair is not complete. */
export function packetSubject([source, destination]: Pair, fields: ExperimentInput = {}): Subject {
  if (source === undefined || destination === undefined) return TRAFFIC;
  const traffic = { packets: [{ cycle: 0, source, destination }] };
  return { kind: "packet", fields: { ...fields, traffic, ...NO_STEADY_LOAD } };
}

/** Tables and the editor's margins are brought up to date this often while playing. */
const SLOW_MILLISECONDS = 200;
/** A network with more channels takes longer to repaint, so that is done less often. */
const QUICK_CHANNELS = 4000;
/** A worker that has not paused by then is ended. */
const PAUSE_MILLISECONDS = 1000;
const MOST_LOGGED = 500;

const worker = new WorkerClient();
export const subject = signal(TRAFFIC);
/** The experiment that the session began with, or was last reloaded with. */
const loaded = signal<EditableExperiment | undefined>(undefined);
const latest = signal<Frame | undefined>(undefined);
const latestSlow = signal<Frame | undefined>(undefined);
export const progress = signal<Progress | undefined>(undefined);
const waiting = signal(0);
/** The console's lines. */
export const log = signal<readonly string[]>([]);
/** The debugger's latest output. */
export const message = signal<readonly string[]>([]);
export const inspected = signal(0);

export const isOpen = computed(() => loaded.value !== undefined);
export const isBusy = computed(() => waiting.value > 0);
/** Whether the program has been edited since the session loaded it. */
export const isStale = computed(() => isOpen.value && loaded.value !== experiment.value);
/** `frame` changes with every reply, and `view` follows it a few times a second. */
export const frame = computed(() => (isStale.value ? undefined : latest.value));
export const view = computed(() => (isStale.value ? undefined : latestSlow.value));

let queue: Promise<unknown> = Promise.resolve();
/** A waiting request is cancelled if either of these counts changes. */
let [sessions, pauses] = [0, 0];
let hasBegun = false;

export function endSession(): void {
  sessions++;
  hasBegun = false;
  worker.close();
  batch(() => {
    loaded.value = latest.value = latestSlow.value = progress.value = undefined;
    message.value = [];
  });
}

export function openSession(next = subject.value): void {
  endSession();
  batch(() => {
    subject.value = next;
    loaded.value = experiment.value;
  });
}

export function say(lines: readonly string[]): void {
  log.value = [...log.value, ...lines].slice(-MOST_LOGGED);
}

/** Brings the slow view up to the latest frame. */
export function settle(): void {
  latestSlow.value = latest.value;
}

type Move = Pick<DebugRequest, "command" | "cycles">;

function show(reply: DebugReply, { command, cycles }: Move, duration: number): void {
  const isPlaying = cycles !== undefined && reply.reason === "paused";
  const time = performance.now();
  const interval =
    SLOW_MILLISECONDS * Math.min(5, Math.max(1, reply.loads.length / QUICK_CHANNELS));
  batch(() => {
    latest.value = { ...reply, time, duration: isPlaying ? duration : 0 };
    if (!isPlaying || time - (latestSlow.value?.time ?? 0) > interval) settle();
    if (reply.handler) inspected.value = reply.handler.router;
    if (command !== undefined || cycles !== undefined || message.value.length === 0)
      message.value = reply.lines;
    if (!isPlaying && (command ?? cycles)) say(reply.lines);
  });
}

async function perform(move: Move, duration: number): Promise<DebugReply | undefined> {
  const [session, marked, current] = [sessions, breakpoints.value, experiment.value];
  const isLoading = !hasBegun || move.command === "reload";
  const toLoad = isLoading ? { ...current, ...subject.value.fields } : undefined;
  const { output, problem } = await worker.run(
    "debug",
    { ...move, experiment: toLoad, breakpoints: marked, router: inspected.value },
    (report) => (progress.value = report.progress),
  );
  if (session !== sessions) return undefined;
  progress.value = undefined;
  if (!output) {
    if (move.command !== "reload" || !hasBegun) endSession();
    if (problem) notifyProblem(`It cannot be run: ${problem}`);
    return undefined;
  }
  hasBegun = true;
  batch(() => {
    if (isLoading) loaded.value = current;
    // Marks move to the lines that have instructions, and the console may have set or deleted some.
    const isSame = JSON.stringify(output.breakpoints) === JSON.stringify(marked);
    if (!isSame && marked === breakpoints.value && !isStale.value)
      breakpoints.value = output.breakpoints;
    show(output, move, duration);
  });
  return output;
}

/** Queues a move, in a new session if there is none or the program has changed. A cancelled move has no reply. */
export function request(move: Move, duration = 0): Promise<DebugReply | undefined> {
  if (!isOpen.value || (isStale.value && move.command !== "reload")) openSession();
  const [session, pause] = [sessions, pauses];
  waiting.value++;
  const done = queue
    .then(() => (session === sessions && pause === pauses ? perform(move, duration) : undefined))
    .finally(() => waiting.value--);
  queue = done;
  return done;
}

/** Cancels the requests that wait, and pauses the one that is under way. */
export function interrupt(): void {
  pauses++;
  worker.pause();
}

/** Interrupts, and ends the session if the worker does not pause in time. */
export function forcePause(): void {
  interrupt();
  const session = sessions;
  const timer = setTimeout(() => {
    if (session !== sessions) return;
    endSession();
    notify({ text: "The run did not pause in time, so it was ended." });
  }, PAUSE_MILLISECONDS);
  void queue.then(() => clearTimeout(timer));
}

/** A session outlives an edit of the program, which it can reload, and no other change. */
export function startWatchingSession(): void {
  let before = experiment.peek();
  experiment.subscribe((now) => {
    const names = Object.keys({ ...before, ...now }) as (keyof EditableExperiment)[];
    const isEdit = names.every((name) => name === "program" || before[name] === now[name]);
    const isMoved = before.network !== now.network;
    before = now;
    const { kind } = subject.value;
    if (!isEdit || kind === "deadlock") endSession();
    if (isMoved || kind === "deadlock") subject.value = TRAFFIC;
    if (isMoved) inspected.value = 0;
  });
  pair.subscribe((ends) => {
    if (subject.value.kind !== "packet") return;
    endSession();
    subject.value = packetSubject(ends);
  });
}
