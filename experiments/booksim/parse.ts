import { inFile } from "../../formats/index.js";
import { type ExperimentInput, checkExperiment } from "../schema/experiment.js";
import { type BookSimOptions, readBookSim } from "./import.js";

export function parseBookSim(
  text: string,
  file = "booksim.cfg",
  options: BookSimOptions = {},
): ExperimentInput {
  const read = readBookSim(text, file, options);
  for (const note of read.notes ?? []) options.onNote?.(note);
  return inFile(read, () => checkExperiment(read.fields));
}
