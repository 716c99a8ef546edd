/**
 * A row of a few stages for each point of a grid. Stage s has a cross link for each dimension, which flips bit s of that
 * coordinate, and the last stage loops back to the first. A row's number holds its coordinates in fields, with dimension
 * 0 lowest. See Hanawa, Zhu, Kamei and Amano, "MIN with Multiple-dimensional Structure".
 */
import type { Fact } from "../../isa/index.js";
import { InputError, LIMITS } from "../../support/index.js";
import { portRange, computeStrides } from "../cubes/coordinates.js";
import { readRadices } from "../cubes/grids.js";
import type { Blueprint, TopologyDefinition, TopologyParams } from "../definition.js";
import { fixedFact, functionFact, routerFact } from "../facts.js";
import type { GraphBuilder } from "../graph.js";
import type { Layout, Point } from "../layouts.js";
import { equalRoles } from "../roles.js";
import { Frame } from "./frame.js";
import { LEAD, LEAST_STAGE_PITCH } from "./layouts.js";

/** A terminal's port is free at both ends: stage 0 has no cross link in, and the last stage none out. */
const [PARALLEL, FIRST_CROSS, TERMINAL] = [0, 1, 1];
const ROW_PITCH = 1;

/** Routers are numbered network by network, and then stage by stage. */
class Shape {
  readonly strides: number[];
  readonly frame: Frame;

  constructor(
    readonly radices: readonly number[],
    readonly networks: number,
  ) {
    this.strides = computeStrides(radices);
    this.frame = new Frame(Math.log2(Math.max(...radices)) + 1, this.strides[radices.length]);
  }

  locate(router: number): { network: number; stage: number; row: number } {
    const { frame } = this;
    const [network, own] = [Math.floor(router / frame.routers), router % frame.routers];
    return { network, stage: frame.stageOf(own), row: frame.rowOf(own) };
  }

  routerAt(network: number, stage: number, row: number): number {
    return network * this.frame.routers + this.frame.routerAt(stage, row);
  }

  /** The bit of the row that each dimension's cross link flips, or 0 where it has none. */
  flipsAt(stage: number): number[] {
    return this.radices.map((radix, i) => (2 ** stage < radix ? this.strides[i] << stage : 0));
  }
}

function wireRow(graph: GraphBuilder, shape: Shape, network: number, row: number): void {
  const { stages, rows } = shape.frame;
  const at = (stage: number, other = row): number => shape.routerAt(network, stage, other);
  graph.inject(network * rows + row, [at(0), TERMINAL]);
  graph.eject((shape.networks - 1 - network) * rows + row, [at(stages - 1), TERMINAL]);
  for (let stage = 0; stage < stages; stage++) {
    graph.channel([at(stage), PARALLEL], [at((stage + 1) % stages), PARALLEL]);
    shape.flipsAt(stage).forEach((bit, i) => {
      const port = FIRST_CROSS + i;
      if (bit !== 0) graph.channel([at(stage), port], [at(stage + 1, row ^ bit), port]);
    });
  }
}

/** A loop link arches over its row. The network for replies is underneath, and runs from right to left. */
function buildLayout(shape: Shape): Layout {
  const { stages, rows } = shape.frame;
  const stagePitch = Math.max(LEAST_STAGE_PITCH, (0.8 * rows * ROW_PITCH) / (stages - 1));
  const place = (network: number, stage: number, row: number, aside = 0): Point => [
    network === 0 ? stagePitch * stage + aside : stagePitch * (stages - 1 - stage) - aside,
    -ROW_PITCH * (network * (rows + 1) + row),
  ];
  return {
    router(router) {
      const { network, stage, row } = shape.locate(router);
      return place(network, stage, row);
    },
    terminal(terminal, end) {
      const [network, row] = [Math.floor(terminal / rows), terminal % rows];
      return end === "source"
        ? place(network, 0, row, -LEAD)
        : place(shape.networks - 1 - network, stages - 1, row, LEAD);
    },
    bow(lower, higher) {
      const [from, to] = [shape.locate(lower), shape.locate(higher)];
      if (to.stage - from.stage === 1) return 0;
      return (from.network === 0 ? 0.45 : -0.45) * ROW_PITCH;
    },
  };
}

function listFacts(shape: Shape): Fact[] {
  const { radices, strides, networks } = shape;
  const { stages, rows } = shape.frame;
  const dimensions = { i: radices.length };
  const fieldMask = (i: number): number => strides[i + 1] - strides[i];
  const flipsOf = (router: number): number[] => shape.flipsAt(shape.locate(router).stage);
  const placeFact = (name: "stage" | "row", meaning: string): Fact =>
    routerFact(name, meaning, (router) => shape.locate(router)[name]);
  return [
    fixedFact("stages", "How many stages of routers a packet crosses in each pass", stages),
    placeFact("stage", "This router's stage; terminals send into stage 0"),
    placeFact("row", "This router's coordinates, in fields, with dimension 0 lowest"),
    functionFact("row_of", { terminal: networks * rows }, "A terminal's row", (at) => at % rows),
    functionFact("field", dimensions, "The bits of a row that hold dimension i", fieldMask),
    routerFact("flips", "The bits of the row that this router's cross links flip", (router) =>
      flipsOf(router).reduce((bits, bit) => bits | bit),
    ),
    routerFact(
      "first_cross",
      "The lowest dimension that has a cross link here; 0 if none has",
      (router) => Math.max(0, flipsOf(router).findIndex(Boolean)),
    ),
    fixedFact(
      "parallel",
      "The port of the parallel link, or at the last stage the loop link",
      PARALLEL,
    ),
    functionFact(
      "cross",
      dimensions,
      "The port of dimension i's cross link",
      (i) => FIRST_CROSS + i,
    ),
    fixedFact("memory", "At the last stage, the terminal's port", TERMINAL),
  ];
}

function readShape(params: TopologyParams): Shape {
  const radices = readRadices(params);
  radices.forEach((radix, i) => {
    const below = 2 ** Math.floor(Math.log2(radix));
    if (radix !== below)
      throw new InputError(
        `${`k${i}` in params ? `k${i}` : "k"} of nd-min must be a power of 2, but is ${radix}; use ${below} or ${2 * below}`,
      );
  });
  if (params.networks > 2)
    throw new InputError(
      `networks of nd-min is ${params.networks}; use 1, or 2 to give replies their own`,
    );
  return new Shape(radices, params.networks);
}

function buildBlueprint(shape: Shape): Blueprint {
  const { radices, networks, frame } = shape;
  const { stages, rows } = frame;
  return {
    routers: networks * frame.routers,
    terminals: networks * rows,
    portsPerRouter: FIRST_CROSS + radices.length,
    radices: networks === 1 ? radices : [...radices, networks],
    ...(networks === 2 && { roles: equalRoles(rows) }),
    facts: listFacts(shape),
    ports: [
      [PARALLEL, "the same row of the next stage; from the last stage, of stage 0"],
      [
        portRange(FIRST_CROSS, radices.length),
        "port i + 1 of stage s flips bit s of coordinate i, if it has that bit",
      ],
      [`${TERMINAL} in stage ${stages - 1}`, "the terminal (local)"],
    ],
    layout: buildLayout(shape),
    wire(graph) {
      for (let network = 0; network < networks; network++)
        for (let row = 0; row < rows; row++) wireRow(graph, shape, network, row);
    },
  };
}

export const ndMin: TopologyDefinition = {
  id: "nd-min",
  family: "multistage and others",
  summary: "A few stages over a grid of terminals, with the last looped back to the first",
  source: "Hanawa, Zhu, Kamei and Amano, 1998",
  reading:
    "n counts the grid's dimensions, so the paper's 3D-MIN has n=2. A short dimension has no cross link at the later stages. With networks=2, the first half of the terminals are processors and the rest memories, whose replies return by a second network like the first.",
  example: { k: 4, k1: 2 },
  parameters: [
    { name: "k", meaning: "Rows along each dimension: a power of 2", least: 2, default: 8 },
    { name: "n", meaning: "Dimensions of the grid", least: 1, default: 2 },
    {
      name: "networks",
      meaning: "1, or 2 to give replies a network of their own",
      least: 1,
      default: 1,
    },
  ],
  mixedRadix: true,
  offersDetours: true,
  radixMeaning: "Rows along dimension",
  blueprint(params) {
    const shape = readShape(params);
    const { n } = params;
    // With one dimension no packet loops. With two of one bit each, no channel is used both before a loop and after one.
    const hasCycle = n > 2 || (n === 2 && shape.frame.stages > 2);
    return {
      ...buildBlueprint(shape),
      ...(hasCycle && n <= LIMITS.classes && { safeTwin: ndMinVc.id }),
    };
  },
};

export const ndMinVc: TopologyDefinition = {
  ...ndMin,
  id: "nd-min-vc",
  summary: "The nD-MIN, with a class for each pass against deadlock",
  reading: "The paper does not discuss deadlock. A packet's class rises at each loop link.",
  blueprint: (params) => buildBlueprint(readShape(params)),
};
