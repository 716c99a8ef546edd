import { InputError } from "../../support/index.js";
import type { ExperimentInput } from "./experiment.js";

/** Blames one of an experiment's fields. */
export function refuse(name: keyof ExperimentInput, problem: string): never {
  throw new InputError(problem, [name]);
}
