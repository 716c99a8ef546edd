import { type BookSimOptions, readBookSim } from "./booksim/import.js";
import { inFile } from "./data-file.js";
import { type ExperimentInput, checkExperiment } from "./experiment.js";

export function parseBookSim(
  text: string,
  file = "booksim.cfg",
  options: BookSimOptions = {},
): ExperimentInput {
  const read = readBookSim(text, file, options);
  for (const note of read.notes ?? []) options.onNote?.(note);
  return inFile(read, () => checkExperiment(read.fields));
}
