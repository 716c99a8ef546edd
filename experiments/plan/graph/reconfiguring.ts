/** Plans a run's reconfigurations and its controller, and refuses what makes no sense with them. */
import {
  MOST_SEARCHED_CELLS,
  type MeasurementPlan,
  type ReconfigurationStep,
  type Reconfiguring,
  type RouterSettings,
  cellSwitchovers,
  createController,
  shapeSwitchover,
} from "../../../network/index.js";
import { type Arena, InputError, LIMITS, counted, grouped } from "../../../support/index.js";
import {
  CellFabric,
  type Shape,
  ShapeFabric,
  type Topology,
  createTopology,
} from "../../../topology/index.js";
import type { ExperimentInput } from "../../schema/experiment.js";
import type { ReconfigureSpec } from "../../schema/reconfigure.js";
import { refuse } from "../../schema/refuse.js";
import { compileDepths } from "../routers/buffer-depths.js";
import { modesAfter, listShapes, stepsAtStart } from "./reshaping.js";

const CONTROLLER_WINDOW = 1000;
/** A result holds this many figures of windows, at most. */
const MOST_WINDOW_FIGURES = 2 ** 23;

/** A run's reconfigurations, and the settings that they replace. */
export interface Reconfigured extends Pick<RouterSettings, "depthAt"> {
  readonly leastDepth?: number;
  readonly windowCycles?: number;
  /** Only if anything can change after cycle 0. */
  readonly reconfiguring?: Reconfiguring;
}

export function planReconfiguration(
  arena: Arena,
  input: ExperimentInput,
  router: RouterSettings,
  topology: Topology,
): Reconfigured {
  const { reconfigure = [], controller = "none", areaBudget } = input;
  const fabric = topology.blueprint.fabric?.();
  const isTimed = reconfigure.length > stepsAtStart(reconfigure);
  checkController(input, topology);
  if (!fabric && areaBudget !== undefined)
    refuse("areaBudget", `${topology.name} cannot be reconfigured; use the network recmin`);
  if (!fabric) return {};
  if (fabric.area > (areaBudget ?? Infinity))
    refuse(
      "areaBudget",
      `found ${areaBudget}, but the network starts with ${fabric.area} crosspoints`,
    );
  if (reconfigure.length === 0 && controller === "none") return {};
  if (router.queues !== "input")
    refuse(
      "queues",
      "a network is reconfigured at its inputs' queues; use input, or leave this out",
    );
  if ((isTimed || controller !== "none") && router.sharedBus === "all")
    refuse(
      "sharedBus",
      "while a network is reconfigured, one router of its graph stands for several, which cannot each have a bus; leave this out, or reconfigure only at cycle 0",
    );
  if (fabric instanceof CellFabric) return cellPlan(arena, input, router, fabric);
  return fabric instanceof ShapeFabric ? shapePlan(input, router, topology, fabric) : {};
}

function checkController(input: ExperimentInput, { blueprint, name, terminals }: Topology): void {
  const { controller = "none", controllerThreshold, etaWeights = {} } = input;
  for (const [term, weight] of Object.entries(etaWeights))
    if (typeof weight === "object" && weight.length !== terminals)
      throw new InputError(
        `found ${counted(weight.length, "weight")}, but ${name} has ${counted(terminals, "terminal")}; give one for each, or one number for all`,
        ["etaWeights", term],
      );
  if (controllerThreshold !== undefined && controller !== "eta" && controller !== "queues")
    refuse("controllerThreshold", "only the controllers eta and queues have one; leave this out");
  if (controller === "none") return;
  const fabric = blueprint.fabric?.();
  if (!(fabric instanceof CellFabric))
    refuse("controller", `it folds cells, and ${name} has none; use the network recmin-cells`);
  if (controller === "eta" && fabric.state.length > MOST_SEARCHED_CELLS)
    refuse(
      "controller",
      `eta tries every configuration, and the ${grouped(fabric.state.length)} cells of ${name} have too many; use queues or patterns, or at most ${MOST_SEARCHED_CELLS} cells`,
    );
}

function cellPlan(
  arena: Arena,
  input: ExperimentInput,
  { bufferFlits }: RouterSettings,
  cells: CellFabric,
): Reconfigured {
  const { reconfigure = [], controller = "none" } = input;
  const steps = reconfigure.slice(stepsAtStart(reconfigure)).map((step): ReconfigurationStep => ({
    cycle: step.cycle ?? 0,
    switchovers: () => cellSwitchovers(cells, modesAfter(cells, cells.state, step)),
  }));
  if (controller === "none") return steps.length > 0 ? { reconfiguring: { steps } } : {};
  const { controllerThreshold: threshold, etaWeights: weights } = input;
  const parts = { arena, cells, bufferFlits, threshold, weights };
  return {
    windowCycles: input.windowCycles ?? CONTROLLER_WINDOW,
    reconfiguring: { steps, controller: createController(controller, parts) },
  };
}

/** The depth of each line's queue, in the network's own shape, whose names `bufferDepths` uses. */
function ownDepths(written: string | number, own: Topology, shape: Shape): Int32Array {
  const depthAt = compileDepths(String(written), own, 1);
  const depths = new Int32Array(shape.widths.length);
  shape.routers.forEach(({ firstLine, width }, router) => {
    for (let port = 0; port < 1 << width; port++) depths[firstLine + port] = depthAt(router, port);
  });
  return depths;
}

/** A split shares out each queue's depth, and a merge adds the two stages' depths, line by line from the top. */
function depthsAfter(
  [before, after]: readonly Shape[],
  old: Int32Array,
  { split, depth: wanted }: ReconfigureSpec,
  at: number,
): Int32Array {
  const changed = [...old.keys()].filter((line) => before.widths[line] !== after.widths[line]);
  const [outer, inner] = [changed.slice(0, changed.length / 2), changed.slice(changed.length / 2)];
  const depths = old.slice();
  if (split === undefined) {
    outer.forEach(
      (line, row) => (depths[line] = Math.min(LIMITS.flits, old[line] + old[inner[row]])),
    );
    return depths;
  }
  const least = outer.reduce((most, line) => Math.min(most, old[line]), Infinity);
  const depth = wanted ?? Math.max(1, least >> 1);
  if (depth >= least)
    throw new InputError(
      `router ${split} has queues of ${counted(least, "flit")} by then, and each stage needs at least 1; ${least > 1 ? `give the second a depth from 1 to ${least - 1}` : "use deeper buffers"}`,
      ["reconfigure", at],
    );
  for (const line of outer) depths[line] -= depth;
  for (const line of inner) depths[line] = depth;
  return depths;
}

function shapePlan(
  input: ExperimentInput,
  { bufferFlits }: RouterSettings,
  topology: Topology,
  fabric: ShapeFabric,
): Reconfigured {
  const { reconfigure = [], areaBudget = Infinity } = input;
  const own = createTopology(topology.spec);
  const unchanged = own.blueprint.fabric?.();
  const shapes = listShapes(unchanged instanceof ShapeFabric ? unchanged : fabric, reconfigure);
  const depths = [ownDepths(input.bufferDepths ?? bufferFlits, own, shapes[0])];
  const atStart = stepsAtStart(reconfigure);
  const steps = reconfigure.flatMap((step, at): ReconfigurationStep[] => {
    const { cycle = 0, split, ways = 2, merge } = step;
    depths.push(depthsAfter(shapes.slice(at), depths[at], step, at));
    if (cycle === 0) return [];
    const what =
      split === undefined ? `merge at router ${merge}` : `split router ${split} ${ways} ways`;
    const { area } = shapes[at + 1];
    if (area > areaBudget)
      throw new InputError(
        `to ${what} would leave ${grouped(area)} crosspoints, but the area's budget is ${grouped(areaBudget)}`,
        ["reconfigure", at],
      );
    const to = at + 1 - atStart;
    return [{ cycle, what, switchovers: () => [shapeSwitchover(fabric, to, depths.slice(at))] }];
  });
  const leastDepth = depths
    .slice(atStart)
    .reduce(
      (least, each) => each.reduce((a, depth) => (depth > 0 ? Math.min(a, depth) : a), least),
      Infinity,
    );
  // An input that only a later shape uses is given its depth then.
  const depthAt = (router: number, port: number): number =>
    depths[atStart][fabric.lineAt(router, port)] || leastDepth;
  return { depthAt, leastDepth, ...(steps.length > 0 && { reconfiguring: { steps } }) };
}

function mostWindows({ graph, terminals }: Topology): number {
  return Math.max(1, MOST_WINDOW_FIGURES / (graph.inputPeer.length + 4 * terminals));
}

/** The cycle by which a run must end, if its result is to hold a series of windows of this length. */
export function lastWindowedCycle(windowCycles: number | undefined, topology: Topology): number {
  return (windowCycles ?? Infinity) * mostWindows(topology);
}

export function checkWindows(
  windowCycles: number | undefined,
  { warmup, cycles }: Pick<MeasurementPlan, "warmup" | "cycles">,
  topology: Topology,
): void {
  if (windowCycles === undefined) return;
  const end = warmup + cycles;
  const most = mostWindows(topology);
  if (windowCycles > end)
    refuse(
      "windowCycles",
      `it is ${grouped(windowCycles)}, but the measured window ends at cycle ${grouped(end)}; use at most that, or more cycles`,
    );
  if (end / windowCycles > most)
    refuse(
      "windowCycles",
      `it is ${grouped(windowCycles)}, which makes more windows than a result can hold; use at least ${grouped(Math.ceil(end / most))}, or fewer cycles`,
    );
}
