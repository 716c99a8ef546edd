import { setFlagsFromString } from "node:v8";

/** Later versions of V8 may not know the flag. V8 refuses saved bytecode once a flag has changed, so a library that is loaded afterwards is compiled afresh. */
export function setV8Flag(flag: string): void {
  if (parseInt(process.versions.v8) <= 13) setFlagsFromString(flag);
}

/** For a process that has built its network, and will do little but simulate it. */
export function tuneForSimulation(): void {
  // A short run spends a third of its time waiting for the optimiser, and peeling each loop is a third of that work for no gain here.
  setV8Flag("--no-turbo-loop-peeling");
  // A packet's way from its source into the network is through many small functions.
  setV8Flag("--max-inlined-bytecode-size-cumulative=2500");
  // On a huge network, a step that is optimised in the middle of its first long loop may never get its proper code.
  setV8Flag("--no-use-osr");
}
