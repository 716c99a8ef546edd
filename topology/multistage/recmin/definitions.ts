/** Logvinenko's reconfigurable multistage networks. */
import { InputError, counted, grouped, sumBy, upTo } from "../../../support/index.js";
import { MOST_DIMENSIONS, type TopologyDefinition } from "../../definition.js";
import { equalRadices } from "../../digits.js";
import { routerFact } from "../../facts.js";
import { CellFabric, MOST_NUMBERED_CELLS } from "./cell-fabric.js";
import { DIGIT_PORTS, digitFacts, lineLayout } from "./fabric.js";
import { ShapeFabric, shapeBlueprint } from "./shape-fabric.js";
import { Shape } from "./shape.js";

const COMMON = { family: "multistage and others", source: "Logvinenko, 2014" } as const;

function once<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}

export const recmin: TopologyDefinition = {
  ...COMMON,
  id: "recmin",
  summary: "A baseline network with a size for each stage, whose routers can split and merge",
  reading: "The source names only the class of network, so the wiring is ours.",
  parameters: [
    {
      name: "k",
      meaning: "Inputs, and outputs, of each router: a power of 2",
      least: 2,
      default: 4,
    },
    { name: "n", meaning: "Stages", least: 1, default: 3 },
  ],
  mixedRadix: true,
  radixMeaning: "The size of the routers of stage",
  example: { n: 2, k0: 8, k1: 2 },
  blueprint(params) {
    const names = upTo(Math.min(params.n, MOST_DIMENSIONS)).map((stage) =>
      `k${stage}` in params ? `k${stage}` : "k",
    );
    const odd = names.find((name) => 2 ** Math.round(Math.log2(params[name])) !== params[name]);
    if (odd) throw new InputError(`${odd} of recmin must be a power of 2, but is ${params[odd]}`);
    const sizes = names.map((name) => params[name]);
    const terminals = sizes.reduce((a, b) => a * b);
    const counts = {
      routers: sumBy(sizes, (size) => terminals / size),
      terminals,
      portsPerRouter: Math.max(...sizes),
      totalPorts: terminals * sizes.length,
      radices: sizes.toReversed(),
    };
    const fabric = once(() => new ShapeFabric([Shape.regular(sizes.map(Math.log2))]));
    return shapeBlueprint(counts, fabric);
  },
};

/** `recmin`, with a graph that holds each of these shapes. It starts as the first. */
export function recminHolding(shapes: readonly Shape[]): TopologyDefinition {
  const fabric = new ShapeFabric(shapes);
  return {
    ...recmin,
    blueprint(params) {
      const { terminals, radices } = recmin.blueprint(params);
      const { routers, mostPorts: portsPerRouter, inputCount: totalPorts } = fabric;
      const counts = { routers: routers.length, terminals, portsPerRouter, totalPorts, radices };
      return shapeBlueprint(counts, () => fabric);
    },
  };
}

export const recminCells: TopologyDefinition = {
  ...COMMON,
  id: "recmin-cells",
  summary: "A baseline network of cells, each of eight 2×2 routers or, folded, of two 4×4",
  reading:
    "Each rank of four queues is drawn as one router, of which firmware uses the crosspoints that the cell's mode has. A folded path still crosses both ranks. The numbering of cells is ours.",
  parameters: [
    { name: "n", meaning: "Bits in a terminal's number", least: 3, default: 6 },
    {
      name: "folded",
      meaning: "The configuration at the start: a bit for each cell, with cell 0 highest",
      least: 0,
      default: 0,
    },
  ],
  example: { n: 4 },
  blueprint({ n, folded }) {
    const terminals = 2 ** n;
    const cells = (Math.floor(n / 2) * terminals) / 8;
    const configurations = 2 ** Math.min(cells, MOST_NUMBERED_CELLS);
    if (folded >= configurations)
      throw new InputError(
        `folded of recmin-cells is ${folded}, but with ${counted(cells, "cell")} it must be from 0 to ${grouped(configurations - 1)}`,
      );
    const fabric = once(() => new CellFabric(n, folded));
    return {
      routers: 4 * cells + (n % 2 === 1 ? terminals / 2 : 0),
      terminals,
      portsPerRouter: 4,
      radices: equalRadices(2, n),
      facts: [
        routerFact(
          "stage",
          "This router's column; terminals send into stage 0",
          (router) => fabric().locate(router)[0],
        ),
        routerFact("cell", "The cell that this router is part of, or -1", (router) =>
          fabric().cellOf(router),
        ),
        ...digitFacts((router, inport) => fabric().digitAt(router, inport)),
      ],
      ports: DIGIT_PORTS,
      layout: lineLayout(
        terminals,
        () => 1 + 0.7 * (n - 1),
        (router) => fabric().boxOf(router),
      ),
      fabric,
      wire: (graph) => fabric().wire(graph),
    };
  },
};
