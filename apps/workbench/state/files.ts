/** Opening and saving files, and choosing among the bundled networks and programs. */
import { type Network, printExperiment } from "../../../experiments/index.js";
import { EXPERIMENT_FILE, safeFileName } from "../workspace/command-line.js";
import { movedTo, networksNamedIn, topologyId, findTopologyLine } from "../workspace/networks.js";
import { filesOf } from "../workspace/workspace.js";
import { Job } from "./job.js";
import { notify, notifyProblem } from "./notices.js";
import { change, experiment, isOwn, openFile, program, replaceExperiment } from "./workspace.js";

export const opener = new Job();

export async function openFiles(files: readonly File[]): Promise<void> {
  if (files.length === 0) return;
  const present = experiment.value;
  const { output, problem } = await opener.run("openFiles", { files, present });
  if (problem) notifyProblem(`Nothing was opened: ${problem}`);
  if (!output) return;
  // What comes back from a worker is a copy, and the same network is known by being the same object.
  const { network } = output.experiment;
  const isSame = JSON.stringify(network) === JSON.stringify(present.network);
  replaceExperiment({ ...output.experiment, network: isSame ? present.network : network }, true);
  if (output.notes.length > 0) notify({ text: `Note: ${output.notes.join("; ")}` });
}

export function download(name: string, text: string, type: string): void {
  const href = URL.createObjectURL(new Blob([text], { type }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Saves the file that the editor shows. */
export function saveProgram(): void {
  const isMain = openFile.value === program.value.name;
  const text = filesOf(program.value).get(openFile.value) ?? "";
  // With a type of text, a browser may add .txt to the name.
  download(isMain ? safeFileName(program.value) : openFile.value, text, "application/octet-stream");
}

export function saveExperiment(): void {
  const text = printExperiment({ version: 1, ...experiment.value }, "yaml");
  download(EXPERIMENT_FILE, text, "application/yaml");
}

/** Loads a bundled program, or with no name the network's default. */
export async function chooseProgram(network: Network, name?: string): Promise<void> {
  const { output, problem } = await opener.run("starter", { network, name });
  if (problem) notifyProblem(problem);
  if (output) replaceExperiment({ ...movedTo(experiment.value, network), program: output }, false);
}

/** The user's own program stays if it is written for that topology, or names none. */
export function chooseNetwork(network: string): void {
  const id = topologyId(network);
  const naming = [...filesOf(program.value).values()].find(findTopologyLine);
  const suits = !naming || networksNamedIn(naming).some(({ topology }) => topology === id);
  if (suits && isOwn.value) change(movedTo(experiment.value, network));
  else void chooseProgram(network);
}
