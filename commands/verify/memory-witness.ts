/** Looks for a machine that deadlocks the simulator where requests and replies share their channels. */
import type { Progress } from "../../analysis/index.js";
import { type ExperimentInput, type RunOptions, run } from "../../experiments/index.js";
import { pick, unlessRefused } from "../../support/index.js";

const ACCESSES = [1, 2, 4, 8, 16, 32, 64, 128];
const SEEDS = [1, 2, 3];

/**
 * Every processor reads as fast as it can, from slow memories that hold as little as they can. Buffers that `given`
 * leaves open are made small. Gives nothing where this experiment cannot have such memories.
 */
export function* findMachineWitness(
  given: ExperimentInput,
  { classes, isSlotted }: { classes: number; isSlotted: boolean },
  options: RunOptions,
): Generator<Progress, ExperimentInput | null> {
  const { traffic } = given;
  const own = typeof traffic === "object" && "machine" in traffic ? traffic.machine : undefined;
  const terminals = own && pick(own, ["processors", "memories"]);
  const holdsWhole = (given.switching ?? "wormhole") !== "wormhole";
  const small = isSlotted || holdsWhole ? {} : { vcs: classes, bufferFlits: 2 };
  const base = { ...small, ...given, load: undefined, warmup: undefined, cycles: undefined };
  for (const [done, accesses] of ACCESSES.entries()) {
    const machine = { ...terminals, accesses, outstanding: accesses, service: 4, memoryQueue: 0 };
    for (const seed of SEEDS) {
      const experiment = { ...base, seed, traffic: { machine, replyVcs: 0 } };
      const result = unlessRefused(() => run(experiment, options));
      if (!result) return null;
      if (result.status === "deadlocked") return result.experiment;
    }
    yield { stage: "looking for a witness", done: done + 1, total: ACCESSES.length };
  }
  return null;
}
