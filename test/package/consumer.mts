/** Compiled and run against the installed package, as a user's program would be. */
import { type RunResult, assemble, execute, run } from "flitwork";

const result: RunResult = run({ network: "mesh:k=4", load: 0.1, switching: "cut-through" });
const latency: number | null = result.meanLatency;
const { port } = execute("figure-8", { set: { R1: 0b1010 } });
if (latency === null || port !== 3 || assemble("mesh").words.length === 0) {
  throw new Error("the installed library gave a wrong answer");
}

// @ts-expect-error The types know the switching modes.
export const misspelt = () => run({ network: "mesh", switching: "wormhol" });
