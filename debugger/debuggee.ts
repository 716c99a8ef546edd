/** The three things that can be debugged, and how each takes edited firmware. */
import type { Diagnostic } from "../assembler/index.js";
import { type HandlerOptions, LoneHandler } from "../commands/index.js";
import {
  type ExperimentInput,
  type ProgramSpec,
  type RunOptions,
  mixProblem,
  loadProgram,
  packetList,
  prepare,
} from "../experiments/index.js";
import type { Position } from "./position.js";
import { LoneTarget } from "./targets/lone.js";
import { NetworkTarget } from "./targets/network.js";
import type { Target } from "./targets/target.js";

export interface Reload {
  /** The same one, if the firmware could be changed in place. */
  readonly target: Target;
  /** Why it could not. */
  readonly restartedFor?: string;
  readonly warnings: readonly Diagnostic[];
}

/** Each method reads the firmware afresh. If that has a mistake, it throws, and nothing is changed. */
export interface Debuggee {
  /** A `packet` is a run that has only one. */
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
    );
  const { traffic } = experiment();
  return {
    kind: packetList(traffic)?.length === 1 ? "packet" : "run",
    target,
    reload(current, position) {
      const input = experiment();
      const program = loadProgram(input, options);
      const { warnings, image } = program;
      const difference = mixProblem(current.source.image, image);
      const restartedFor =
        (input.reprogram?.length && "the experiment reprograms its network") ||
        (JSON.stringify([image.network, image.graph]) !==
          JSON.stringify([current.source.image.network, current.source.image.graph]) &&
          "the network is another") ||
        (difference && `packets that are under way cannot take a change of ${difference}`);
      if (restartedFor || !(current instanceof NetworkTarget))
        return { target: target(), restartedFor, warnings };
      current.patch(position, program);
      return { target: current, warnings };
    },
  };
}
