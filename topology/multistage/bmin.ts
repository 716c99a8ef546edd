/**
 * The bidirectional multistage networks of Aydogan, Stunkel, Aykanat and Abali, "Adaptive Source Routing in
 * Multistage Interconnection Networks". Routers are numbered column by column. Ports 0 to 3 of each face
 * left, and 4 to 7 right. At 32 and 128 terminals, the right half is the mirror image of the left.
 */
import { InputError } from "../../support/index.js";
import type { TopologyDefinition } from "../definition.js";
import { routerFact } from "../facts.js";
import type { GraphBuilder, RouterPort } from "../graph.js";

const SIZES = [16, 32, 64, 128];
/** Ports on each side of a switch. */
const SIDE = 4;

/** A fat tree of `stages` columns, each of `rows` routers; or two of them, top to top. */
interface Shape {
  readonly stages: number;
  readonly rows: number;
  readonly halves: number;
}

function wire(graph: GraphBuilder, { stages, rows, halves }: Shape): void {
  const at = (half: number, stage: number, row: number, port: number): RouterPort =>
    half === 0
      ? [stage * rows + row, port]
      : [(2 * stages - 1 - stage) * rows + row, (port + SIDE) % (2 * SIDE)];
  for (let row = 0; row < rows; row++) {
    const [frame, member] = [Math.floor(row / SIDE), row % SIDE];
    for (let way = 0; way < SIDE; way++) {
      const [inFrame, across] = [SIDE * frame + way, SIDE * member + way];
      for (let half = 0; half < halves; half++) {
        graph.attach(SIDE * (half * rows + row) + way, at(half, 0, row, way));
        graph.link(at(half, 0, row, SIDE + way), at(half, 1, inFrame, member));
        if (stages === 3) graph.link(at(half, 1, row, SIDE + way), at(half, 2, across, frame));
      }
      if (halves === 1) continue;
      const far = stages === 2 ? at(1, 1, row, SIDE + way) : at(1, 2, inFrame, SIDE + member);
      graph.link(at(0, stages - 1, row, SIDE + way), far);
    }
  }
}

export const bmin: TopologyDefinition = {
  id: "bmin",
  family: "multistage and others",
  summary: "A bidirectional multistage network of 8-port switches, like the IBM SP2's",
  source: "Aydogan, Stunkel, Aykanat and Abali, 1996",
  reading:
    "The numbering of ports is ours, fitted to the paper's example, whose switch 32 is router 0. So is the wiring for 128 terminals.",
  example: { size: 32 },
  parameters: [{ name: "size", meaning: "Terminals: 16, 32, 64 or 128", least: 16, default: 32 }],
  blueprint({ size }) {
    if (!SIZES.includes(size))
      throw new InputError(`size of bmin must be 16, 32, 64 or 128, but is ${size}`);
    const stages = size < 64 ? 2 : 3;
    const rows = SIDE ** (stages - 1);
    const halves = size / (SIDE * rows);
    const columns = halves * stages;
    const [pitch, gap] = [1.5, stages === 2 ? 2.5 : 5];
    const columnOf = (router: number): number => Math.floor(router / rows);
    return {
      routers: columns * rows,
      terminals: size,
      portsPerRouter: 2 * SIDE,
      ports: [
        ["0 to 3", "left; in the first column, to the terminals"],
        ["4 to 7", `right; in the last column, ${halves === 2 ? "to the terminals" : "unused"}`],
      ],
      facts: [routerFact("stage", "This router's column, from 0 at the left", columnOf)],
      layout: {
        router: (router) => [gap * columnOf(router), -pitch * ((router % rows) + 0.5)],
        terminal: (terminal) => [
          terminal < SIDE * rows ? -1.2 : gap * (columns - 1) + 1.2,
          (-pitch * ((terminal % (SIDE * rows)) + 0.5)) / SIDE,
        ],
      },
      wire: (graph) => wire(graph, { stages, rows, halves }),
    };
  },
};
