/** Playing a run, and moving about in it. */
import { computed, effect, signal } from "@preact/signals";
import type { ExperimentInput } from "../../../experiments/index.js";
import { NO_STEADY_LOAD } from "../workspace/workspace.js";
import { currentProof } from "./analysis.js";
import { Job, isAnyJobBusy, stopJobs } from "./job.js";
import { notify, notifyProblem } from "./notices.js";
import { shownFailure } from "./overlay.js";
import { rememberedChoice, tab } from "./preferences.js";
import {
  type Subject,
  endSession,
  forcePause,
  frame,
  inspected,
  interrupt,
  isBusy,
  isOpen,
  isStale,
  openSession,
  packetSubject,
  request,
  say,
  settle,
} from "./session.js";
import { experiment, pair } from "./workspace.js";

/** In cycles a second. */
export const FASTEST = 1e9;
export const SPEEDS = [2, 5, 15, 60, 300, 2000, FASTEST];
export const speed = rememberedChoice("speed", SPEEDS, 15);

const [FRAME_MILLISECONDS, BLINK_MILLISECONDS] = [33, 200];
/** A deadlock is played slowly enough to follow, and within about this long. */
const DEADLOCK_SECONDS = 8;

/** A token for the current call of `play`, which ends when this changes. */
const playing = signal<object | undefined>(undefined);
export const isPlaying = computed(() => playing.value !== undefined);
const isAtWork = computed(() => isAnyJobBusy.value || isBusy.value || isPlaying.value);
/** Whether Stop is enabled. Brief work is ignored, or the button would blink at each key. */
export const canStop = signal(false);
effect(() => {
  if (!isAtWork.value) return void (canStop.value = false);
  const timer = setTimeout(() => (canStop.value = true), BLINK_MILLISECONDS);
  return () => clearTimeout(timer);
});
export const searcher = new Job();
experiment.subscribe(() => searcher.stop());

const sleep = (milliseconds: number): Promise<void> =>
  new Promise((resolve) => setTimeout(resolve, milliseconds));

/** Continues the run a frame at a time, at `pace` cycles a second or else at the chosen speed. */
export async function play(pace?: number): Promise<void> {
  const token = (playing.value = {});
  // A frame may take no longer to simulate than to show.
  for (let affordable = 1; playing.value === token;) {
    const perSecond = pace ?? speed.value;
    const cycles = Math.min(affordable, Math.ceil((perSecond * FRAME_MILLISECONDS) / 1000));
    const duration = Math.max(FRAME_MILLISECONDS / 2, (1000 * cycles) / perSecond);
    const start = performance.now();
    const reply = await request({ cycles }, cycles === 1 ? duration : 0);
    const spent = performance.now() - start;
    if (reply?.reason !== "paused") break;
    affordable = spent < 2 * FRAME_MILLISECONDS ? 2 * cycles : Math.ceil(cycles * 0.8);
    await sleep(duration - spent);
    if (!isOpen.value || isStale.value) break;
  }
  if (playing.value === token) playing.value = undefined;
  settle();
}

export function pause(): void {
  playing.value = undefined;
}

/** A run that is over begins again. */
export function togglePlay(): void {
  if (isPlaying.value) return pause();
  const { isAtEnd, deadlock, reason } = frame.value ?? {};
  if (isAtEnd || deadlock || reason === "check") void request({ command: "restart" });
  void play();
}

export function stopAll(): void {
  pause();
  stopJobs();
  if (isBusy.value) forcePause();
}

export function command(text: string): void {
  pause();
  say([`(flitwork) ${text}`]);
  if (/^(?:q|quit|exit)$/i.test(text)) endSession();
  else void request({ command: text });
}

/** While the timeline is dragged, only the latest place matters. */
export function seek(cycle: number): void {
  pause();
  interrupt();
  void request({ command: `goto ${cycle}` });
}

export function inspect(router: number): void {
  inspected.value = router;
  // The debugger shows the router at which a handler is at work, and any other only between cycles.
  const { handler, cycle = 0 } = frame.value ?? {};
  void request(handler && handler.router !== router ? { command: `goto ${cycle}` } : {});
}

export function debugSubject(subject: Subject): void {
  pause();
  openSession(subject);
  tab.value = "Debugger";
  void request({});
}

export function debugPacket(source: number, destination: number, fields?: ExperimentInput): void {
  if (pair.value[0] !== source || pair.value[1] !== destination) pair.value = [source, destination];
  debugSubject(packetSubject([source, destination], fields));
}

export async function playDeadlock(): Promise<void> {
  const of = experiment.value;
  pause();
  const { output, problem } = await searcher.run("witness", of);
  if (of !== experiment.value) return;
  if (problem) notifyProblem(`No deadlock can be looked for: ${problem}`);
  if (output === null)
    notifyProblem(
      "No packets were found that deadlock with these settings. The cycle is still a risk, and a smaller network may show it.",
    );
  if (!output) return;
  const { program, network } = of;
  const unloaded = { ...NO_STEADY_LOAD, reprogram: undefined };
  openSession({ kind: "deadlock", fields: { ...unloaded, ...output, program, network } });
  const reply = await request({});
  if (reply) await play(Math.max(SPEEDS[0], reply.lastCycle / DEADLOCK_SECONDS));
}

/** Sends the packet that the proof found to go wrong. */
export async function stepThroughFailure(): Promise<void> {
  const [of, result] = [experiment.value, currentProof.value];
  const failure = result && shownFailure(result);
  if (!failure) return;
  const { source, destination } = failure;
  const input = { experiment: of, routers: result.routers, pair: { source, destination } };
  const { output, problem } = await searcher.run("failingPacket", input);
  if (problem) notifyProblem(`It cannot be run: ${problem}`);
  if (of !== experiment.value || output === undefined) return;
  if (output === null)
    notify({ text: "Alone in the network, this packet may take another way than the proof's." });
  debugPacket(source, destination, output ?? {});
}
