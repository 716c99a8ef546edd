import { setFlagsFromString } from "node:v8";

/** Later versions of V8 may not know the flag. V8 refuses saved bytecode once a flag has changed, so a library that is loaded afterwards is compiled afresh. */
export function setV8Flag(flag: string): void {
  if (parseInt(process.versions.v8) <= 13) setFlagsFromString(flag);
}

/** Setting a flag takes 3 ms, which a run of no more cycles than this seldom repays. */
const FEW_CYCLES = 200;
const SHORT_RUN_CYCLES = 30_000;

/** For a process that has built its network, and will do little but simulate it for about so many cycles. */
export function tuneForSimulation(cycles: number): void {
  if (cycles <= FEW_CYCLES) return;
  // A short run spends a third of its time waiting for the optimiser. Peeling each loop is a third of that work, and gains only 5%.
  if (cycles <= SHORT_RUN_CYCLES) setV8Flag("--no-turbo-loop-peeling");
  // A packet's way from its source into the network is through many small functions.
  setV8Flag("--max-inlined-bytecode-size-cumulative=2500");
  // On a huge network, a step that is optimised in the middle of its first long loop may never get its proper code.
  setV8Flag("--no-use-osr");
}
