/** The three things that can be debugged, and how each takes edited firmware. */
import type { Diagnostic } from "../assembler/index.js";
import { type HandlerOptions, LoneHandler } from "../commands/exec/lone-handler.js";
import {
  type ExperimentInput,
  type ProgramSpec,
  type RunOptions,
  loadProgram,
  mixProblem,
  packetList,
  prepare,
} from "../experiments/index.js";
import type { Image } from "../isa/index.js";
import type { Position } from "./position.js";
import { LoneTarget } from "./targets/lone.js";
import { NetworkTarget } from "./targets/network.js";
import type { Target } from "./targets/target.js";

export interface Reload {
  /** The same target as before, if the firmware could be changed in place. */
  readonly target: Target;
  /** Why the firmware could not be changed in place. */
  readonly restartedFor?: string;
  readonly warnings: readonly Diagnostic[];
}

/** Each method reads the firmware afresh. If that has a mistake, it throws, and nothing is changed. */
export interface Debuggee {
  /** A `packet` is a run that has only one packet. */
  readonly kind: "handler" | "packet" | "run";
  target(): Target;
  reload(target: Target, position: Position): Reload;
}

export function loneHandler(program: () => ProgramSpec, options: HandlerOptions): Debuggee {
  const target = (): LoneTarget => new LoneTarget(new LoneHandler(program(), options));
  return {
    kind: "handler",
    target,
    reload() {
      const fresh = target();
      return { target: fresh, warnings: fresh.lone.warnings };
    },
  };
}

export function network(
  experiment: () => ExperimentInput,
  options: RunOptions & { readonly isProfiled?: boolean },
): Debuggee {
  const target = (): NetworkTarget =>
    new NetworkTarget(
      prepare(experiment(), { ...options, recordsWords: true }),
      options.isProfiled,
      options.memoryBytes,
    );
  const { traffic } = experiment();
  return {
    kind: packetList(traffic)?.length === 1 ? "packet" : "run",
    target,
    reload(current, position) {
      const input = experiment();
      const program = loadProgram(input, options);
      const { warnings, image } = program;
      const restartedFor = restartReason(input, current.source.image, image);
      if (restartedFor || !(current instanceof NetworkTarget))
        return { target: target(), restartedFor, warnings };
      current.patch(position, program);
      return { target: current, warnings };
    },
  };
}

function restartReason(input: ExperimentInput, before: Image, after: Image): string | undefined {
  if (input.reprogram?.length) return "the experiment reprograms its network";
  const [old, edited] = [before, after].map((image) =>
    JSON.stringify([image.network, image.graph]),
  );
  if (old !== edited) return "the network is another";
  const difference = mixProblem(before, after);
  return difference && `packets that are under way cannot take a change of ${difference}`;
}
