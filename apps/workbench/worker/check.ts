/** What follows quickly from each edit: diagnostics, machine words, the network's names, and one route. */
import { type Diagnostic, textAt } from "../../../assembler/index.js";
import {
  type Description,
  type RouteResult,
  build,
  describe,
  route,
} from "../../../commands/index.js";
import { planOutages, reshapedTopology, resolveTwinPlan } from "../../../experiments/index.js";
import { type Image, listPrograms } from "../../../isa/index.js";
import { InputError, attempt, hex } from "../../../support/index.js";
import type { Workspace } from "../workspace/workspace.js";
import { channelOf } from "./channels.js";
import { type Channel, HOST } from "./protocol.js";

export type ByLine<Value> = Map<string, Map<number, Value>>;

export interface LineWords {
  /** The first, in hexadecimal, and how many the line makes. */
  readonly first: string;
  count: number;
  /** The first few, disassembled. */
  readonly listing: string[];
}

export interface Checked {
  readonly diagnostics: readonly Diagnostic[];
  readonly isAssembled: boolean;
  readonly words: ByLine<LineWords>;
  readonly network: Pick<Description, "names" | "ports" | "summary">;
  readonly failed: readonly Channel[];
  /** Of the pair, with at most `MOST_HOPS` of its path, and how often each line ran on the whole of it. */
  readonly route?: RouteResult;
  readonly counts?: ByLine<number>;
  readonly routeProblem?: string;
}

const [MOST_LISTED, MOST_LINES_LISTED, MOST_HOPS, LONGEST_MESSAGE] = [12, 4096, 128, 1000];

function linesOf<Value>(files: ByLine<Value>, file: string): Map<number, Value> {
  const lines = files.get(file) ?? new Map<number, Value>();
  files.set(file, lines);
  return lines;
}

/** A line that is in several routers' programs shows the words of the first. */
function wordsByLine(image: Image): ByLine<LineWords> {
  const files: ByLine<LineWords> = new Map();
  let listed = 0;
  for (const program of listPrograms(image)) {
    const own = new Set<LineWords>();
    for (const code of [program, ...(program.routine ? [program.routine] : [])]) {
      code.lines.forEach(({ file, line }, address) => {
        const lines = linesOf(files, file);
        const word = hex(code.words[address], 8);
        const entry = lines.get(line) ?? { first: word, count: 0, listing: [] };
        if (entry.count === 0) own.add(entry);
        if (!own.has(entry)) return;
        lines.set(line, entry);
        if (entry.count++ < MOST_LISTED && code === program && listed++ < MOST_LINES_LISTED)
          entry.listing.push(`${address}:  ${word}  ${textAt(image, program, address)}`);
      });
    }
  }
  return files;
}

function traceRoute({ experiment, pair: [from, to] }: Workspace): Partial<Checked> {
  if (from === undefined || to === undefined) return {};
  const whole = attempt(() => route(experiment, from, to, { ...HOST, trace: true }));
  if (whole instanceof InputError) return { routeProblem: whole.message };
  const counts: ByLine<number> = new Map();
  for (const { trace = [] } of [...whole.path, whole.fault ?? {}])
    for (const { file = "", line = 0 } of trace)
      linesOf(counts, file).set(line, (counts.get(file)?.get(line) ?? 0) + 1);
  const path = whole.path.slice(0, MOST_HOPS).map((hop) => ({ ...hop, trace: undefined }));
  const fault = whole.fault && { ...whole.fault, trace: undefined };
  return { route: { ...whole, path, fault }, counts };
}

export function check(work: Workspace): Checked {
  const { network, program, faults = [], reconfigure } = work.experiment;
  const { diagnostics, image } = build(program, { network });
  const { names, ports, summary } = describe(network);
  const outages =
    faults.length > 0
      ? planOutages(
          faults,
          reshapedTopology(network, reconfigure, resolveTwinPlan(work.experiment, HOST)),
          true,
        )
      : undefined;
  const failed = [...(outages?.outputs.keys() ?? [])].filter((output) => outages?.outputs[output]);
  return {
    diagnostics: diagnostics.map((each) => ({
      ...each,
      message: each.message.slice(0, LONGEST_MESSAGE),
    })),
    isAssembled: !!image,
    words: image ? wordsByLine(image) : new Map<string, never>(),
    network: { names, ports, summary },
    failed: outages ? failed.map((output) => channelOf(outages.graph, output)) : [],
    ...(image && traceRoute(work)),
  };
}
