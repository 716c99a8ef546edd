/** A network that is reconfigured needs a proof in each form that it takes. */
import { type Progress, routesHold } from "../../analysis/index.js";
import {
  type ExperimentInput,
  type Loadable,
  modesAfter,
  stepsAtStart,
} from "../../experiments/index.js";
import { decode, programsOf, registerWritten, termsOf } from "../../isa/index.js";
import { CellFabric, type Fabric, ShapeFabric } from "../../topology/index.js";
import { type Era, leftUndecided } from "./epochs.js";

/** They are in the order in which the network takes them, and are tried until one is not proven. */
export interface Forms {
  readonly count: number;
  readonly tried: number;
}

/**
 * Each is a fabric's state. A packet reaches a cell by the same line whatever the other cells' modes, so for a
 * controller it is enough that each cell is proven in both of its own.
 */
function formsOf(
  fabric: Fabric,
  { reconfigure = [], controller = "none" }: ExperimentInput,
): number[][] {
  if (fabric instanceof ShapeFabric) return fabric.shapes.map((_, shape) => [shape]);
  const forms = [[...fabric.state]];
  if (!(fabric instanceof CellFabric)) return forms;
  for (const step of reconfigure.slice(stepsAtStart(reconfigure)))
    forms.push(modesAfter(fabric, forms[forms.length - 1], step));
  if (controller !== "none") forms.push(forms[0].map((mode) => 1 - mode));
  return [...new Map(forms.map((form) => [form.join(), form])).values()];
}

/** Whether a packet can bear a trace of the form in which it began, in its header or its class. */
function remembersForm({ image }: Loadable): boolean {
  const writesHeader = (word: number): boolean => {
    const instruction = decode(word);
    const register = (instruction && registerWritten(instruction)) ?? 0;
    return register >= 1 && register <= image.headers.length;
  };
  return (
    image.classes > 1 ||
    programsOf(image).some(({ words }) => words.some(writesHeader)) ||
    image.headers.some(({ value }) =>
      termsOf(value).some(({ name }) => ["shift", "mask", "base"].includes(name)),
    )
  );
}

/** The first form that is not proven; or else the last. The network is left in it. */
export function* proveForms(
  programs: readonly Loadable[],
  input: ExperimentInput,
  prove: () => Generator<Progress, Era>,
): Generator<Progress, Era & { readonly forms?: Forms }> {
  const fabric = programs[0].topology.blueprint.fabric?.();
  const forms = fabric ? formsOf(fabric, input) : [];
  let era = yield* prove();
  if (!fabric || forms.length === 1) return era;
  const isProven = (): boolean => routesHold(era.proof);
  let tried = 1;
  while (tried < forms.length && isProven()) {
    for (const { topology } of programs) topology.blueprint.fabric?.().state.set(forms[tried]);
    tried++;
    era = yield* prove();
  }
  if (!isProven() || !programs.some(remembersForm))
    return { ...era, forms: { count: forms.length, tried } };
  const undecided =
    "the routes of each form hold alone, but the program changes its header or its class, and a packet may begin in one form and end in another";
  return {
    ...era,
    proof: leftUndecided(era.proof, undecided),
    forms: { count: forms.length, tried },
  };
}
