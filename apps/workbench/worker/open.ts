/** From the files that a user picks, or a bundled program, to an experiment that names no file. */
import { checkImage, disassemble } from "../../../assembler/index.js";
import { starterProgram } from "../../../commands/index.js";
import {
  type ExperimentInput,
  type Network,
  type ProgramSpec,
  checkExperiment,
  embeddedNetwork,
  fieldsTagged,
  isFileName,
  loadProgram,
  readBookSim,
  readExperimentFile,
  standalone,
  trafficFiles,
  withoutFields,
} from "../../../experiments/index.js";
import {
  type Host,
  graphFormatOf,
  inFile,
  looksLikeBookSim,
  parseGraph,
  textOf,
} from "../../../formats/index.js";
import { PROGRAMS, programsFor, selfContained } from "../../../programs/index.js";
import { InputError, LIMITS, baseName, relativeTo } from "../../../support/index.js";
import { GRAPH_ID, createTopology, printNetwork } from "../../../topology/index.js";
import { movedTo, networksNamedIn, topologyId, findTopologyLine } from "../workspace/networks.js";
import {
  type EditableExperiment,
  type Program,
  checkEditable,
  filesOf,
} from "../workspace/workspace.js";
import { HOST } from "./protocol.js";

/** The network's default program, or a bundled one by its name. A graph's is synthesised. */
export function starter({ network, name }: { network: Network; name?: string }): Program {
  const { id } = createTopology(network);
  if (id === GRAPH_ID) return { name: "synthesised.rasm", source: starterProgram(network) };
  const program = programsFor(id).find((each) => [name ?? id, `${id}-${name}`].includes(each.name));
  const bundled = program ?? PROGRAMS.find((each) => each.name === name);
  // With no such program, this explains which there are.
  const source = bundled ? selfContained(bundled.file) : starterProgram(network, name);
  return { name: `${bundled?.name ?? id}.rasm`, source };
}

/** A browser gives no folders, so a path is known by its last part. */
class PickedFiles implements Host {
  readonly memoryBytes = HOST.memoryBytes;
  readonly notes: string[] = [];

  constructor(private readonly files: ReadonlyMap<string, Uint8Array>) {}

  readonly onNote = (note: string): void => void this.notes.push(note);
  readonly readFile = (path: string): string => textOf(this.readBytes(path), path);
  readonly readPiece = (path: string, offset: number): Uint8Array =>
    this.readBytes(path).subarray(offset, offset + 2 ** 16);

  has(path: string): boolean {
    return this.files.has(baseName(path));
  }

  private readBytes(path: string): Uint8Array {
    const bytes = this.files.get(baseName(path));
    if (bytes) return bytes;
    throw new InputError(`${baseName(path)} is needed too; choose all the files in one go`);
  }
}

const includedBy = (text: string, from = ""): string[] =>
  [...text.matchAll(/^[^;\r\n]*?\.include[ \t]+["'“]([^"'”\r\n]+)/gim)].map(([, written]) =>
    relativeTo(from, written),
  );

/** With each file that it includes, if that was picked or it has it already. It need not assemble, as the user may have opened it to mend it. */
function withIncludes(program: Program, host: PickedFiles): Program {
  const includes = new Map(Object.entries(program.includes ?? {}));
  const seen = new Set<string>();
  const gather = (from: string, text: string): void => {
    for (const file of includedBy(text, from)) {
      if (seen.has(file) || seen.size > LIMITS.nesting ** 2) continue;
      seen.add(file);
      if (host.has(file)) includes.set(file, host.readFile(file));
      if (!includes.has(file)) host.onNote(`${baseName(file)} is included, so open it too`);
      gather(file, includes.get(file) ?? "");
    }
  };
  gather("", program.source);
  return { ...program, includes: Object.fromEntries(includes) };
}

function editable(
  spec: ProgramSpec | undefined,
  network: Network | undefined,
  host: PickedFiles,
): Program {
  if (typeof spec === "object" && "image" in spec) {
    const image = checkImage(spec.image);
    return {
      name: baseName(image.sources.at(0)?.name ?? "image.rasm"),
      source: disassemble(image),
    };
  }
  if (typeof spec === "object") return { name: "program.rasm", ...spec };
  if (spec?.includes("\n")) return { name: "program.rasm", source: spec };
  if (spec !== undefined && isFileName(spec))
    return withIncludes({ name: baseName(spec), source: host.readFile(spec) }, host);
  return starter({
    network: network ?? loadProgram({ program: spec }, host).topology.spec,
    name: spec,
  });
}

/** The one that a program is for; or the present one, if that suits it as well. */
function networkFor({ source }: Program, present: Network, host: PickedFiles): Network {
  const graph = findTopologyLine(source)?.replaceAll('"', "").trim() ?? "";
  if (graphFormatOf(graph) && (host.has(graph) || typeof present === "string"))
    return embeddedNetwork(graph, host);
  const [first] = networksNamedIn(source);
  const isSized = Object.keys(first?.params ?? {}).length > 0;
  return !first || (!isSized && first.topology === topologyId(present))
    ? present
    : printNetwork(first);
}

/** Embeds a matrix, a trace and later programs. */
function withoutFiles(experiment: ExperimentInput, host: PickedFiles): ExperimentInput {
  const { traffic, reprogram = [] } = experiment;
  const namesFile = trafficFiles(traffic).length > 0;
  if (!namesFile && reprogram.every(({ program }) => typeof program === "object"))
    return experiment;
  const whole = standalone(experiment, host);
  const [unembedded] = trafficFiles(whole.traffic);
  if (unembedded)
    throw new InputError(
      `${unembedded} is too long a trace for the workbench, which holds up to 1,000 rows; use flitwork run`,
    );
  return { ...whole, program: experiment.program };
}

type Kind = "experiment" | "booksim" | "program" | "graph" | "include" | "trace";

/** A table of links has the same ends, but no column of cycles. */
function isTrace(name: string, text: string): boolean {
  const isHeading = (line: string): boolean =>
    [/cycle|time/, /source|src|from/, /destination|dest|dst|to/].every(({ source }) =>
      new RegExp(`(?:^|[,;\\s"])(?:${source})(?:[,;\\s"]|$)`, "i").test(line),
    );
  const lines = text
    .slice(0, 4096)
    .split(/[\r\n]+/)
    .filter((line) => !/^\s*(?:#|\/\/)/.test(line));
  return (
    /\.trace$/i.test(name) ||
    (/\.(?:csv|tsv|txt)$/i.test(name) && lines.slice(0, 4).some(isHeading))
  );
}

function classifyFile(name: string, text: string): Kind {
  if (/\.inc$/i.test(name)) return "include";
  if (/\.(?:rasm|asm|s)$/i.test(name)) return "program";
  if (isTrace(name, text)) return "trace";
  if (graphFormatOf(name, text)) return "graph";
  if (/\.cfg$/i.test(name) || looksLikeBookSim(text)) return "booksim";
  return /\.(?:ya?ml|json)$/i.test(name) ? "experiment" : "program";
}

/** An experiment replaces everything. A program, a graph or a trace replaces its own part of `present`. */
export async function openFiles({
  files,
  present,
}: {
  files: readonly File[];
  present: EditableExperiment;
}): Promise<{ experiment: EditableExperiment; notes: string[] }> {
  const bytes = new Map<string, Uint8Array>();
  for (const file of files) {
    if (file.size > LIMITS.sourceBytes)
      throw new InputError(`${file.name} is past the limit of ${LIMITS.sourceBytes / 2 ** 20} MiB`);
    bytes.set(file.name, new Uint8Array(await file.arrayBuffer()));
  }
  const host = new PickedFiles(bytes);
  const texts = [...bytes.keys()].map((name) => [name, host.readFile(name)] as const);
  // A file that another includes is no program by itself.
  const includers = texts.length > 1 ? texts : [...filesOf(present.program)];
  const included = new Set(
    includers.flatMap(([name, text]) =>
      includedBy(text)
        .map(baseName)
        .filter((file) => file !== name),
    ),
  );
  const first = (...kinds: Kind[]): string | undefined =>
    texts.find(([name, text]) =>
      kinds.includes(included.has(name) ? "include" : classifyFile(name, text)),
    )?.[0];
  const [whole, source, graph] = [first("experiment", "booksim"), first("program"), first("graph")];
  const opened = (
    experiment: ExperimentInput,
  ): { experiment: EditableExperiment; notes: string[] } => ({
    experiment: checkEditable(experiment),
    notes: host.notes,
  });

  if (whole !== undefined) {
    const read = first("booksim") === whole ? readBookSim : readExperimentFile;
    const file = read(host.readFile(whole), whole, host);
    host.notes.push(...(file.notes ?? []));
    return inFile(file, () => {
      const given = checkExperiment(file.fields);
      const named = given.network === undefined ? undefined : embeddedNetwork(given.network, host);
      const image = typeof given.program === "object" && "image" in given.program;
      const known = named ?? (image ? loadProgram(given, host).topology.spec : undefined);
      const program = editable(given.program, known, host);
      const network = known ?? networkFor(program, "", host);
      // A pattern stays as it was written, to be shown and edited.
      const { traffic } = file.fields;
      return opened(
        withoutFiles(
          {
            ...given,
            ...(typeof traffic === "string" && { traffic }),
            network: network || present.network,
            program,
          },
          host,
        ),
      );
    });
  }
  const own = graph === undefined ? undefined : parseGraph(host.readFile(graph), graph, host);
  const isNew = source !== undefined || own !== undefined;
  const program = isNew ? editable(source, own, host) : withIncludes(present.program, host);
  const network = own ?? (isNew ? networkFor(program, present.network, host) : present.network);
  const experiment = { ...movedTo(present, network), program };
  const trace = first("trace");
  if (trace !== undefined) {
    const unloaded = withoutFields(fieldsTagged("steadyLoad"));
    const { traffic } = withoutFiles({ ...experiment, ...unloaded, traffic: { trace } }, host);
    host.onNote(`the packets of ${trace} are now the traffic`);
    return opened({ ...experiment, ...unloaded, traffic });
  }
  const used = new Set(Object.keys(program.includes ?? {}).map(baseName));
  if (!isNew && !texts.some(([name]) => used.has(name)))
    throw new InputError(
      `${program.name} does not include ${texts[0][0]}; open the program that does, or add .include "${texts[0][0]}" first`,
    );
  return opened(experiment);
}
