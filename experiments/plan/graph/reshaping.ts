/** The forms that an experiment's `reconfigure` takes its network through, and a graph that can take them all. */
import { InputError, counted, grouped, inField } from "../../../support/index.js";
import {
  CellFabric,
  type Shape,
  ShapeFabric,
  Topology,
  type TwinPlan,
  TwinTopology,
  createTopology,
  recminHolding,
} from "../../../topology/index.js";
import type { Network } from "../../schema/network.js";
import { type ReconfigureSpec, actionOf, checkReconfigure } from "../../schema/reconfigure.js";

/** Each shape is kept, with a byte and then a depth for each of its lines. */
const MOST_LINES = 2 ** 25;

/** How many of the steps only give the form at the start. */
export function stepsAtStart(steps: readonly ReconfigureSpec[]): number {
  return steps.filter(({ cycle = 0 }) => cycle === 0).length;
}

/** The network's own shape, and then the shape after each step. */
export function listShapes(
  { shapes: [own] }: ShapeFabric,
  steps: readonly ReconfigureSpec[],
): Shape[] {
  const most = Math.floor(MOST_LINES / own.widths.length);
  if (steps.length > most)
    throw new InputError(
      `found ${counted(steps.length, "step")}, but a network of this size can have at most ${most}`,
      ["reconfigure"],
    );
  const shapes = [own];
  steps.forEach(({ split, ways = 2, merge = 0 }, at) =>
    inField(["reconfigure", at], () =>
      shapes.push(split === undefined ? shapes[at].merge(merge) : shapes[at].split(split, ways)),
    ),
  );
  return shapes;
}

/** The mode of each cell after one step, given the modes before it. */
export function modesAfter(
  cells: CellFabric,
  before: ArrayLike<number>,
  { fold, unfold, configuration }: ReconfigureSpec,
): number[] {
  if (configuration !== undefined) return cells.decodeModes(configuration);
  return Array.from(before, (mode, cell) => (cell === fold ? 1 : cell === unfold ? 0 : mode));
}

function checkStep(step: ReconfigureSpec, { name, blueprint }: Topology, at: number): void {
  const [action, fabric] = [actionOf(step), blueprint.fabric?.()];
  const refuse = (problem: string): never => {
    throw new InputError(problem, ["reconfigure", at, action]);
  };
  if (action === "split" || action === "merge") {
    if (!(fabric instanceof ShapeFabric))
      refuse(`the routers of ${name} cannot ${action}; use the network recmin`);
    return;
  }
  if (!(fabric instanceof CellFabric))
    return refuse(`${name} has no cells; use the network recmin-cells`);
  const cells = fabric.state.length;
  const [value = 0, count] = [step[action], action === "configuration" ? 2 ** cells : cells];
  if (value >= count)
    refuse(
      `found ${value}, but ${name} has ${counted(cells, "cell")}; use 0 to ${grouped(count - 1)}`,
    );
}

/** The network in the form that it has at cycle 0, under the same name. This may change `topology`, which must not be used again. */
export function reshaped(topology: Topology, reconfigure: unknown): Topology {
  const steps = checkReconfigure(reconfigure ?? []);
  if (steps.length === 0) return topology;
  steps.forEach((step, at) => checkStep(step, topology, at));
  const [fabric, atStart] = [topology.blueprint.fabric?.(), stepsAtStart(steps)];
  if (fabric instanceof ShapeFabric)
    return new Topology(recminHolding(listShapes(fabric, steps).slice(atStart)), topology.params);
  if (fabric instanceof CellFabric)
    for (const step of steps.slice(0, atStart))
      fabric.state.set(modesAfter(fabric, fabric.state, step));
  return topology;
}

/** The graph that an experiment with this network and these steps runs on. */
export function reshapedTopology(
  network: Network,
  reconfigure?: readonly ReconfigureSpec[],
  twins?: TwinPlan,
): Topology {
  const whole = reshaped(createTopology(network), reconfigure);
  if (twins && twins.setOf.length !== whole.routers)
    throw new InputError(
      `the plan is for ${counted(twins.setOf.length, "switch", "switches")}, but ${whole.name} has ${grouped(whole.routers)}`,
      ["twins"],
    );
  return twins ? new TwinTopology(whole, twins) : whole;
}
