/**
 * Cedar's global memory: an omega network from k^n processors to as many memories, and a second one back. The two
 * share no channel, so no reply waits for a request. See Conte, "The Simulation and Tuning of the Global Memory
 * Subsystem of a Multiprocessor".
 */
import type { TopologyDefinition } from "../definition.js";
import { fixedFact, routerFact } from "../facts.js";
import type { RouterPort } from "../graph.js";
import type { Layout } from "../layouts.js";
import { equalRoles } from "../roles.js";
import { Frame } from "./frame.js";
import { BOX_GAP, LEAD, LEAST_STAGE_PITCH, LINE_PITCH } from "./layouts.js";
import { shuffle } from "./switch-stages.js";

/** Unrolled from left to right: processors, the forward stages, memories, the return stages, and processors again. */
function buildLayout(frame: Frame, k: number, n: number): Layout {
  const lines = k ** n;
  const boxHeight = k * LINE_PITCH;
  const rowPitch = boxHeight + BOX_GAP;
  const stagePitch = Math.max(LEAST_STAGE_PITCH, (frame.rows * rowPitch) / 3);
  const xOf = (stage: number): number => stagePitch * stage + (stage < n ? 0 : LEAD);
  return {
    boxHeight,
    router: (router) => [xOf(frame.stageOf(router)), -rowPitch * frame.rowOf(router)],
    terminal(terminal, end) {
      const line = terminal % lines;
      const ofProcessor = end === "source" ? -stagePitch : xOf(2 * n - 1) + LEAD;
      return [
        terminal < lines ? ofProcessor : xOf(n - 1) + LEAD,
        LINE_PITCH * ((k - 1) / 2 - (line % k)) - rowPitch * Math.floor(line / k),
      ];
    },
  };
}

export const cedar: TopologyDefinition = {
  id: "cedar",
  family: "multistage and others",
  summary: "An omega network from processors to memories, and another for the replies",
  source: "Conte, 1988",
  reading:
    "The shuffle is Lawrie's. The thesis's formula exchanges the size of a switch with the number in a stage.",
  parameters: [
    { name: "k", meaning: "Inputs, and outputs, of each switch", least: 2, default: 4 },
    { name: "n", meaning: "Stages each way, for k^n processors", least: 1, default: 2 },
  ],
  example: { k: 2, n: 3 },
  blueprint({ k, n }) {
    const lines = k ** n;
    const frame = new Frame(2 * n, k ** (n - 1));
    const portOf = (stage: number, line: number): RouterPort => [
      frame.routerAt(stage, Math.floor(line / k)),
      line % k,
    ];
    return {
      routers: frame.routers,
      terminals: 2 * lines,
      portsPerRouter: k,
      roles: equalRoles(lines),
      facts: [
        fixedFact("processors", "How many there are; the terminals after them are memories", lines),
        routerFact(
          "stage",
          "This router's stage: below n in the forward network, and from n in the return one",
          frame.stageOf,
        ),
        routerFact("row", "This router's place in its stage, from 0 at the top", frame.rowOf),
      ],
      ports: [
        [
          `0 to ${k - 1}`,
          "from the top of a switch down: to the next stage, or from a network's last to terminals",
        ],
      ],
      layout: buildLayout(frame, k, n),
      wire(graph) {
        for (const [first, senders, receivers] of [
          [0, 0, lines],
          [n, lines, 0],
        ])
          for (let line = 0; line < lines; line++) {
            const shuffled = shuffle(line, k, n);
            graph.inject(senders + line, portOf(first, shuffled));
            for (let stage = first; stage < first + n - 1; stage++)
              graph.channel(portOf(stage, line), portOf(stage + 1, shuffled));
            graph.eject(receivers + line, portOf(first + n - 1, line));
          }
      },
    };
  },
};
