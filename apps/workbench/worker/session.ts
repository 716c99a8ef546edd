/** The terminal's debugger, with its own commands, held in a worker between requests. */
import {
  Debugger,
  Location,
  type Output,
  type PausableWork,
  type Session,
  type Stop,
  parseCommand,
  finishInSlices,
  moving,
  network,
  requireNetwork,
  whereLines,
} from "../../../debugger/index.js";
import { type ExperimentInput, packetList } from "../../../experiments/index.js";
import type { SourceLine } from "../../../isa/index.js";
import { errorText } from "../../../reports/index.js";
import { InputError, unlessRefused } from "../../../support/index.js";
import { type Context, HOST } from "./protocol.js";
import { type View, buildView } from "./view.js";

export interface DebugRequest {
  /** The session's first request gives this, and so does one to `reload`. */
  readonly experiment?: ExperimentInput;
  /** A command, as it is typed in the terminal. */
  readonly command?: string;
  /** In place of a command: continue for this many cycles. */
  readonly cycles?: number;
  /** The lines that are marked in the gutter. */
  readonly breakpoints: readonly SourceLine[];
  /** The router whose buffers are shown when no handler is at work. */
  readonly router: number;
}

export interface DebugReply extends View {
  readonly lines: readonly string[];
  /** Why a move ended. */
  readonly reason?: Stop["reason"];
  readonly breakpoints: readonly SourceLine[];
  /** The last cycle that the timeline should have. */
  readonly lastCycle: number;
}

/** A list of up to so many packets is run ahead, to find how long it takes. */
const MOST_PACKETS_PREVIEWED = 1000;

interface Held {
  readonly session: Session;
  experiment: ExperimentInput;
  lastCycle: number;
}

let held: Held | undefined;

/** Lets a request to pause arrive. A timer would wait several milliseconds. */
function nextTurn(): Promise<unknown> {
  const { port1, port2 } = new MessageChannel();
  port2.postMessage(0);
  return new Promise((resolve) => (port1.onmessage = resolve)).finally(() => port1.close());
}

function finish<Result>(
  work: PausableWork<Result>,
  { report, isPaused }: Context,
): Promise<Result> {
  return finishInSlices(work, (done) => {
    report({ progress: { stage: "simulating", done, total: held?.lastCycle ?? 0 } });
    return nextTurn().then(isPaused);
  });
}

async function begin(experiment: ExperimentInput, context: Context): Promise<Held> {
  const subject = network(() => held?.experiment ?? experiment, { ...HOST, isProfiled: true });
  const debug = new Debugger(subject);
  const session = { debug, chosen: {}, isAtFault: false, displays: [] };
  const { traffic, warmup, cycles } = requireNetwork(session).prepared.experiment;
  if ((packetList(traffic)?.length ?? Infinity) > MOST_PACKETS_PREVIEWED)
    return { session, experiment, lastCycle: warmup + cycles };
  await finish(debug.continue("forward"), context);
  const lastCycle = debug.position.cycle;
  await finish(debug.restart(), context);
  return { session, experiment, lastCycle };
}

const keyOf = ({ file, line }: SourceLine): string => `${file}:${line}`;

function lineBreakpoints({ breakpoints, scope }: Debugger): Map<number, SourceLine> {
  return new Map(
    breakpoints.all.flatMap(({ number, trigger }) => {
      const line = trigger.kind === "line" && trigger.location.lineIn(scope.source.image);
      return line ? [[number, line] as const] : [];
    }),
  );
}

/** Makes the debugger's line breakpoints match the gutter's. Those that stay keep their conditions. */
function markLines(debug: Debugger, marked: readonly SourceLine[]): void {
  const wanted = new Set(marked.map(keyOf));
  const present = lineBreakpoints(debug);
  for (const [number, line] of present)
    if (!wanted.has(keyOf(line))) debug.breakpoints.delete([debug.breakpoints.get(number)]);
  for (const line of present.values()) wanted.delete(keyOf(line));
  for (const place of wanted) {
    const location = unlessRefused(() => Location.parse(place, debug.scope.source.image));
    // A mark below the last instruction stops nothing.
    if (location) debug.breakpoints.add({ kind: "line", location });
  }
}

function workFor(
  session: Session,
  { command, cycles }: DebugRequest,
): PausableWork<Output> | Output {
  if (cycles !== undefined)
    return moving(session, (debug) =>
      debug.continue("forward", false, debug.position.cycle + cycles),
    );
  if (!command) return whereLines(session.debug);
  const [found, argument] = parseCommand(command);
  if (found.name === "reload" && argument !== "")
    throw new InputError("here, reload takes the program in the editor, so give it no name");
  return found.run(session, argument);
}

export async function debug(request: DebugRequest, context: Context): Promise<DebugReply> {
  const state = (held ??= await begin(request.experiment ?? {}, context));
  const { session } = state;
  // After a reload, the debugger's breakpoints have followed their lines just as the gutter's have.
  const isReload = request.experiment !== undefined && request.experiment !== state.experiment;
  state.experiment = request.experiment ?? state.experiment;
  if (!isReload) markLines(session.debug, request.breakpoints);
  let output: Output;
  try {
    const work = workFor(session, request);
    output = "next" in work ? await finish(work, context) : work;
  } catch (error) {
    if (!(error instanceof InputError) || isReload) throw error;
    output = errorText(error).split("\n");
  }
  if (isReload) markLines(session.debug, request.breakpoints);
  const { lines, data } = "lines" in output ? output : { lines: output, data: undefined };
  // A run that decides its own length may have moved the end of its window.
  const { simulation, prepared } = requireNetwork(session);
  const windowEnd = prepared.plan.measurement.runLength ? simulation.window.span.end : 0;
  state.lastCycle = Math.max(state.lastCycle, session.debug.position.cycle, windowEnd);
  const marked = [...lineBreakpoints(session.debug).values()];
  const reason = (data as Partial<Stop> | undefined)?.reason;
  return {
    ...buildView(session, request.router),
    // The end of a frame is no pause to the user.
    lines: request.cycles !== undefined && reason === "paused" ? whereLines(session.debug) : lines,
    reason,
    breakpoints: [...new Map(marked.map((line) => [keyOf(line), line])).values()],
    lastCycle: state.lastCycle,
  };
}
