/** An experiment from the text of a YAML or JSON file. A result file gives the experiment that it embeds. */
import { Document, isMap, isScalar, isSeq, visit } from "yaml";
import {
  type DataFile,
  camelCase,
  graphFormatOf,
  inFile,
  otherFormatOf,
  readDataFile,
  unknownFormat,
} from "../../formats/index.js";
import { IMAGE_FORMAT } from "../../isa/index.js";
import { InputError, isMapping, quote, relativeTo } from "../../support/index.js";
import { trafficInFile } from "../traffic/catalogue.js";
import { RESULT_FORMAT, SWEEP_FORMAT } from "../version.js";
import { type ExperimentInput, checkExperiment, isFileName } from "./experiment.js";
import type { Settings } from "./fields.js";
import { isGraphFile } from "./network.js";

export interface ExperimentFile extends Pick<DataFile, "locate"> {
  /** Unchecked, so that flags can first replace some. */
  readonly fields: Record<string, unknown>;
  /** What the user should know of how it was read. */
  readonly notes?: readonly string[];
  /** Fields that the file does not state, but that came with its program. They go if another program replaces that. */
  readonly ofProgram?: readonly (keyof Settings)[];
}

/** A file whose name does not say YAML must begin as a mapping does, after any comments. */
function checkFormat(text: string, file: string): void {
  const start = text
    .slice(0, 2 ** 16)
    .replace(/^[^\S\r\n]*(?:#|\/\/|```|---|%YAML).*/gm, "")
    .trim();
  const mayBeExperiment = /\.ya?ml$/i.test(file) || /^(?:$|\{|["']?[\w$-]+["']?\s*:)/.test(start);
  if (mayBeExperiment && !otherFormatOf(file, text)) return;
  if (!graphFormatOf(file, text)) throw unknownFormat(file, text);
  throw new InputError(`${file} is a graph, not an experiment; give its text to parseGraph`);
}

export function readExperimentFile(text: string, file: string): ExperimentFile {
  checkFormat(text, file);
  const whole = readDataFile(text, file);
  const { format, experiment, version }: Record<string, unknown> = isMapping(whole.data)
    ? whole.data
    : {};
  if (format === SWEEP_FORMAT)
    throw new InputError(
      `${file} holds a whole sweep; flitwork report shows it again. To rerun one point, give its file from the points folder`,
    );
  if (format === undefined && typeof version === "string" && /^\d+\.\d+\.\d+/.test(version))
    throw new InputError(
      `${file} is a command's report, and holds no experiment; give the network or program that it is about`,
    );
  if (format === IMAGE_FORMAT)
    return {
      fields: { program: { image: whole.data } },
      locate: (field) => whole.locate(field.slice(2)),
    };
  const { data, locate }: DataFile =
    format === RESULT_FORMAT
      ? { data: experiment, locate: (field) => whole.locate(["experiment", ...field]) }
      : whole;
  const fields = inFile({ locate }, () => withPathsFrom(file, camelCased(data)));
  const { trace, checksum }: Record<string, unknown> = isMapping(fields.traffic)
    ? fields.traffic
    : {};
  const isUnchecked =
    format === RESULT_FORMAT && typeof trace === "string" && checksum === undefined;
  const note = `${file} has no checksum of its trace, so Flitwork cannot tell whether that has changed since`;
  return { fields, locate, ...(isUnchecked && { notes: [note] }) };
}

export function parseExperiment(text: string, file = "experiment.yaml"): ExperimentInput {
  const read = readExperimentFile(text, file);
  return inFile(read, () => checkExperiment(read.fields));
}

function camelCased(data: unknown): Record<string, unknown> {
  if (!isMapping(data))
    throw new InputError(
      `found ${quote(data)}, but an experiment is a mapping of fields, such as "network: mesh"`,
    );
  const fields = new Map<string, unknown>();
  for (const [written, value] of Object.entries(data)) {
    if (written === "$schema") continue;
    if (fields.has(camelCase(written)))
      throw new InputError("it is given twice, in two spellings; give it once", [written]);
    fields.set(camelCase(written), value);
  }
  return Object.fromEntries(fields);
}

/** A path inside a file is relative to that file. */
function withPathsFrom(file: string, fields: Record<string, unknown>): Record<string, unknown> {
  const rebased = <Holder>(holder: Holder): Holder =>
    isMapping(holder) && typeof holder.program === "string" && isFileName(holder.program)
      ? { ...holder, program: relativeTo(file, holder.program) }
      : holder;
  const { network, reprogram } = fields;
  const path = typeof network === "string" && isGraphFile(network) && relativeTo(file, network);
  return {
    ...rebased(fields),
    ...("traffic" in fields && { traffic: trafficInFile(file, fields.traffic) }),
    ...(path && { network: isGraphFile(path) ? path : `./${path}` }),
    reprogram: Array.isArray(reprogram) ? reprogram.map(rebased) : rebased(reprogram),
  };
}

/** The text of an experiment's file. In YAML, each packet, step, list of numbers and part of a graph has a line. */
export function printExperiment(experiment: ExperimentInput, format: "yaml" | "json"): string {
  if (format === "json") return `${JSON.stringify(experiment, null, 2)}\n`;
  const document = new Document(experiment, { aliasDuplicateObjects: false });
  const graphParts = ["routers", "links", "terminals"].map((part) => ["network", part]);
  for (const path of [["traffic", "packets"], ["reconfigure"], ...graphParts]) {
    const list = document.getIn(path);
    for (const item of isSeq(list) ? list.items : []) if (isMap(item)) item.flow = true;
  }
  visit(document, {
    Seq(_, list) {
      if (list.items.every((item) => isScalar(item) && typeof item.value === "number"))
        list.flow = true;
    },
  });
  return document.toString({ lineWidth: 0 });
}
