/**
 * A tree of 2 × 2 switches that merges the senders, a root, and a tree that spreads to the receivers. A switch's
 * level is its distance from the nearer end, and one of level `l` in row `x` serves the terminals whose numbers
 * shifted right by `l + 1` are `x`. A shortcut leads from each merging switch to the spreading one of its sibling.
 * See Choi and Kim, "Cost-effective multistage interconnection network for NUMA model system".
 */
import type { Fact } from "../../isa/index.js";
import type { TopologyDefinition } from "../definition.js";
import { equalRadices } from "../digits.js";
import { fixedFact, routerFact } from "../facts.js";
import type { Layout, Point } from "../layouts.js";
import { BINARY_PARAMETERS } from "./frame.js";
import { BOX_GAP, LEAD, LEAST_STAGE_PITCH, LINE_PITCH } from "./layouts.js";

const [UP, DOWN] = [0, 1];

/** Routers are numbered stage by stage. */
class Trees {
  readonly terminals: number;
  /** The stage of the root, and its level. */
  readonly top: number;

  constructor(n: number) {
    this.terminals = 2 ** n;
    this.top = n - 1;
  }

  /** The number of a merging switch. At the top level, this and `spreading` both give the root. */
  merging(level: number, row: number): number {
    return this.terminals - 2 * this.rowsAt(level) + row;
  }

  spreading(level: number, row: number): number {
    return this.terminals - 3 + this.rowsAt(level) + row;
  }

  rowsAt(level: number): number {
    return 2 ** (this.top - level);
  }

  locate(router: number): { stage: number; level: number; row: number } {
    const pastRoot = router - this.merging(this.top, 0);
    const depth = 31 - Math.clz32(Math.abs(pastRoot) + 1);
    const level = this.top - depth;
    return pastRoot < 0
      ? { stage: level, level, row: router - this.merging(level, 0) }
      : { stage: this.top + depth, level, row: router - this.spreading(level, 0) };
  }
}

/** A switch stands above all that it serves, where no shortcut passes. Midway between them, two would cross it. */
function treesLayout(trees: Trees): Layout {
  const boxHeight = 2 * LINE_PITCH;
  const rowPitch = boxHeight + BOX_GAP / 2;
  const stagePitch = Math.max(LEAST_STAGE_PITCH, (0.6 * trees.terminals * rowPitch) / trees.top);
  const router = (number: number): Point => {
    const { stage, level, row } = trees.locate(number);
    let above = 0;
    for (let at = level, rest = row; at < trees.top; at++, rest >>= 1)
      above += rest % 2 === 0 ? 1 : 2 ** (at + 1);
    return [stagePitch * stage, -rowPitch * above];
  };
  return {
    router,
    boxHeight,
    terminal(terminal, end) {
      const row = terminal >> 1;
      const [x, y] = router(end === "source" ? trees.merging(0, row) : trees.spreading(0, row));
      return [x + (end === "source" ? -LEAD : LEAD), y + LINE_PITCH * (0.5 - (terminal % 2))];
    },
  };
}

export const hybridMin: TopologyDefinition = {
  id: "hybrid-min",
  offersDetours: true,
  family: "multistage and others",
  summary: "A merging and a spreading tree, with shortcuts for local traffic",
  source: "Choi and Kim, 1997",
  reading:
    "The wiring is reconstructed from the paper's examples. A packet takes the long route if it finds its shortcut busy, where the paper has the sender choose.",
  example: { n: 4 },
  parameters: BINARY_PARAMETERS,
  blueprint({ n }) {
    const trees = new Trees(n);
    const { terminals, top } = trees;
    const fact = (name: "stage" | "level" | "row", meaning: string): Fact =>
      routerFact(name, meaning, (router) => trees.locate(router)[name]);
    return {
      routers: 2 * terminals - 3,
      terminals,
      portsPerRouter: 2,
      radices: equalRadices(2, n),
      facts: [
        fixedFact("stages", "How many stages of routers the longest route crosses", 2 * n - 1),
        fact("stage", "This router's stage; terminals send into stage 0, and n - 1 is the root"),
        fact("level", "How many stages lie between this router and the nearer end"),
        fact("row", "This router's place in its stage: its terminals' numbers >> level + 1"),
      ],
      ports: [
        [UP, "before the root, towards it; from the root on, to the lower-numbered half"],
        [DOWN, "before the root, the shortcut; from the root on, to the higher-numbered half"],
      ],
      layout: treesLayout(trees),
      wire(graph) {
        for (let terminal = 0; terminal < terminals; terminal++) {
          graph.inject(terminal, [trees.merging(0, terminal >> 1), terminal % 2]);
          graph.eject(terminal, [trees.spreading(0, terminal >> 1), terminal % 2]);
        }
        for (let level = 0; level < top; level++) {
          for (let row = 0; row < trees.rowsAt(level); row++) {
            const [front, rear] = [trees.merging(level, row), trees.spreading(level, row)];
            graph.channel([front, UP], [trees.merging(level + 1, row >> 1), row % 2]);
            graph.channel([front, DOWN], [trees.spreading(level, row ^ 1), DOWN]);
            graph.channel([trees.spreading(level + 1, row >> 1), row % 2], [rear, UP]);
          }
        }
      },
    };
  },
};
