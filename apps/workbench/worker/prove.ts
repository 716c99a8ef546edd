/** The proof, and the experiments that show what it found. */
import type { Pair } from "../../../analysis/index.js";
import type { VerifyResult } from "../../../commands/verify/verify-result.js";
import { verify } from "../../../commands/verify/verify.js";
import { findSeed, goesWrong } from "../../../debugger/index.js";
import type { ExperimentInput } from "../../../experiments/index.js";
import { type Context, HOST } from "./protocol.js";

export function prove(
  experiment: ExperimentInput,
  { report }: Context,
  witness = false,
): VerifyResult {
  return verify(experiment, { ...HOST, witness, onProgress: (progress) => report({ progress }) });
}

/** Packets that deadlock the simulator; or `null` if none were found. */
export function witness(experiment: ExperimentInput, context: Context): ExperimentInput | null {
  return prove(experiment, context, true).witness ?? null;
}

/** The settings with which a lone packet goes wrong as the proof's did; or `null` if none were found. */
export function failingPacket(input: {
  experiment: ExperimentInput;
  routers: number;
  pair: Pair;
}): ExperimentInput | null {
  return findSeed(input.experiment, input.routers, input.pair, goesWrong, HOST) ?? null;
}
