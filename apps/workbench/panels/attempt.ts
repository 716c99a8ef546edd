/** Tries a setting before it is taken. */
import { checkExperiment } from "../../../experiments/index.js";
import { InputError } from "../../../support/index.js";

export function attempt<Value>(work: () => Value): Value | InputError {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

export function problemWith(fields: object): string | undefined {
  const outcome = attempt(() => checkExperiment(fields));
  return outcome instanceof InputError ? outcome.problem : undefined;
}
