/** A network that is reconfigured needs a proof in each configuration, or *form*, that it takes. */
import { type Progress, leftUndecided, routesHold } from "../../analysis/index.js";
import {
  type ExperimentInput,
  type Loadable,
  modesAfter,
  stepsAtStart,
} from "../../experiments/index.js";
import { decode, listPrograms, listTerms, registerWritten } from "../../isa/index.js";
import { CellFabric, type Fabric, ShapeFabric } from "../../topology/index.js";
import type { FirmwareEpoch } from "./epochs.js";

/** Configurations are tried in the order in which the network takes them, until one is not proven. */
export interface Forms {
  readonly count: number;
  readonly tried: number;
}

/**
 * Each configuration is a fabric's state. A packet reaches a cell by the same line whatever the other cells' modes, so for a
 * controller it is enough that each cell is proven in both of its own.
 */
function listConfigurations(
  fabric: Fabric,
  { reconfigure = [], controller = "none" }: ExperimentInput,
): number[][] {
  if (fabric instanceof ShapeFabric) return fabric.shapes.map((_, shape) => [shape]);
  const forms = [[...fabric.state]];
  if (!(fabric instanceof CellFabric)) return forms;
  for (const step of reconfigure.slice(stepsAtStart(reconfigure)))
    forms.push(modesAfter(fabric, forms[forms.length - 1], step));
  if (controller !== "none") forms.push(forms[0].map((mode) => 1 - mode));
  return [...new Map(forms.map((state) => [state.join(), state])).values()];
}

/** Whether a packet can bear a trace of the form in which it began, in its header or its class. */
function carriesConfiguration({ image }: Loadable): boolean {
  const writesHeader = (word: number): boolean => {
    const instruction = decode(word);
    const register = (instruction && registerWritten(instruction)) ?? 0;
    return register >= 1 && register <= image.headers.length;
  };
  return (
    image.classes > 1 ||
    listPrograms(image).some(({ words }) => words.some(writesHeader)) ||
    image.headers.some(({ value }) =>
      listTerms(value).some(({ name }) => ["shift", "mask", "base"].includes(name)),
    )
  );
}

/** Returns the first configuration that is not proven, or else the last. The network is left in it. */
export function* proveConfigurations(
  programs: readonly Loadable[],
  input: ExperimentInput,
  prove: () => Generator<Progress, FirmwareEpoch>,
): Generator<Progress, FirmwareEpoch & { readonly forms?: Forms }> {
  const fabric = programs[0].topology.blueprint.fabric?.();
  const forms = fabric ? listConfigurations(fabric, input) : [];
  let epoch = yield* prove();
  if (!fabric || forms.length === 1) return epoch;
  const isProven = (): boolean => routesHold(epoch.proof);
  let tried = 1;
  while (tried < forms.length && isProven()) {
    for (const { topology } of programs) topology.blueprint.fabric?.().state.set(forms[tried]);
    tried++;
    epoch = yield* prove();
  }
  const result = { ...epoch, forms: { count: forms.length, tried } };
  if (!isProven() || !programs.some(carriesConfiguration)) return result;
  const undecided =
    "the routes of each form hold alone, but the program changes its header or its class, and a packet may begin in one form and end in another";
  return { ...result, proof: leftUndecided(epoch.proof, undecided) };
}
