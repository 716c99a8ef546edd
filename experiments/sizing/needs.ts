import type { VerifyResult } from "../verify.js";

/** What one set of firmware asks of a handler that could stand at any router. */
export interface Needs {
  readonly words: number;
  readonly registers: number;
  readonly headerBits: number;
  readonly classes: number;
  readonly meanInstructions: number | null;
  readonly worstInstructions: number;
  /** The proof's bound, in flits per terminal per cycle. */
  readonly throughput: number;
}

/** `null` unless the proof holds. */
export function needsOf({ passed, cost, classes, throughput }: VerifyResult): Needs | null {
  if (!passed || !cost || !throughput) return null;
  const { words, registers, headerBits, meanInstructions, worstInstructions } = cost;
  return {
    words,
    registers,
    headerBits,
    classes,
    meanInstructions,
    worstInstructions,
    throughput: throughput.bound,
  };
}
