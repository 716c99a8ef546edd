/**
 * Networks whose stages each have a stride, a power of two. A router's channels lead straight on, a stride
 * further and a stride back, modulo the number of rows. Each arrives at the input of its own number.
 */
import type { Blueprint, TopologyDefinition } from "../definition.js";
import { mod } from "../digits.js";
import { fixedFact, routerFact } from "../facts.js";
import { BINARY_PARAMETERS } from "./frame.js";
import { nodeColumns } from "./node-columns.js";

const [STRAIGHT, PLUS, MINUS] = [0, 1, 2];

export const adm: TopologyDefinition = {
  id: "adm",
  family: "multistage and others",
  summary: "The augmented data manipulator: plus or minus 2^i, longest stride first",
  source: "McMillen and Siegel, 1982",
  reading:
    "In stage 0, plus and minus reach the same row and are one channel. The tag is the sign and magnitude of dest − src, so no route wraps round.",
  example: { n: 3 },
  parameters: BINARY_PARAMETERS,
  blueprint({ n }) {
    const half = 2 ** (n - 1);
    const blueprint = manipulator(
      n,
      (stage) => half / 2 ** stage,
      // The one channel has the number of the way that does not wrap.
      (port, stage, row) => (stage > 0 ? port : row < half ? PLUS : MINUS),
    );
    const merged = `one channel: port 1 in rows 0 to ${half - 1}, and port 2 in the others`;
    return { ...blueprint, ports: [...blueprint.ports, ["1 and 2 in stage 0", merged]] };
  },
};

export const gamma: TopologyDefinition = {
  id: "gamma",
  family: "multistage and others",
  summary: "Stages of plus or minus 2^i, shortest stride first",
  source: "Parker and Raghavendra, 1984",
  reading:
    "At the longest stride, plus and minus are two parallel channels. Of the tags that reach a destination, we take the one whose digits share a sign and sum to dest − src.",
  example: { n: 3 },
  parameters: BINARY_PARAMETERS,
  blueprint: ({ n }) => manipulator(n, (stage) => 2 ** stage),
};

/** `portFor` gives the port that serves as `PLUS` or `MINUS` at a router. */
function manipulator(
  n: number,
  strideOf: (stage: number) => number,
  portFor: (port: number, stage: number, row: number) => number = (port) => port,
): Blueprint {
  return nodeColumns({
    k: 2,
    n,
    portsPerRouter: 3,
    ports: [
      [STRAIGHT, "the same row of the next stage (straight)"],
      [PLUS, "row + stride of the next stage, wrapping round (plus)"],
      [MINUS, "row − stride of the next stage, wrapping round (minus)"],
    ],
    hops(stage, row) {
      const steps = { [STRAIGHT]: 0, [PLUS]: strideOf(stage), [MINUS]: -strideOf(stage) };
      return [STRAIGHT, PLUS, MINUS]
        .filter((port) => port === STRAIGHT || portFor(port, stage, row) === port)
        .map((port) => ({ output: port, row: mod(row + steps[port], 2 ** n), input: port }));
    },
    facts(frame) {
      const portAt = (port: number) => (router: number) =>
        frame.stageOf(router) < n ? portFor(port, frame.stageOf(router), frame.rowOf(router)) : -1;
      return [
        fixedFact("straight", "The port to the same row of the next stage", STRAIGHT),
        routerFact("stride", "How many rows plus and minus move; 0 in the last stage", (router) =>
          frame.stageOf(router) < n ? strideOf(frame.stageOf(router)) : 0,
        ),
        routerFact("plus", "The port to row + stride; -1 in the last stage", portAt(PLUS)),
        routerFact("minus", "The port to row − stride; -1 in the last stage", portAt(MINUS)),
      ];
    },
  });
}
