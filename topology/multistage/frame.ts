/**
 * What all multistage networks share. Routers stand in stages of equal size, and are numbered stage by
 * stage. Terminals send into the first stage and receive from the last, and each channel leads from a
 * stage to the next, so every packet crosses every stage.
 */
import type { Fact } from "../../isa/index.js";
import type { Parameter } from "../definition.js";
import { fixedFact, routerFact } from "../facts.js";

export class Frame {
  readonly routers: number;

  constructor(
    readonly stages: number,
    /** Routers in each stage. */
    readonly rows: number,
  ) {
    this.routers = stages * rows;
  }

  routerAt(stage: number, row: number): number {
    return stage * this.rows + row;
  }

  readonly stageOf = (router: number): number => Math.floor(router / this.rows);
  readonly rowOf = (router: number): number => router % this.rows;

  facts(): Fact[] {
    return [
      fixedFact("stages", "How many stages of routers a packet crosses", this.stages),
      routerFact("stage", "This router's stage; terminals send into stage 0", this.stageOf),
      routerFact("row", "This router's place in its stage, from 0 at the top", this.rowOf),
    ];
  }
}

/** The parameters of a network of `k^n` terminals. */
export function radixParameters(leastDigits: number): Parameter[] {
  return [
    { name: "k", meaning: "Inputs, and outputs, of each switch", least: 2, default: 2 },
    { name: "n", meaning: "Radix-k digits in a terminal's number", least: leastDigits, default: 6 },
  ];
}

/** The parameters of a network of `2^n` terminals. */
export const BINARY_PARAMETERS: readonly Parameter[] = [
  { name: "n", meaning: "Bits in a terminal's number", least: 2, default: 6 },
];
