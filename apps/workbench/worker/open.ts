/** From the files that a user picks, or a bundled program, to an experiment that names no file. */
import { checkImage, disassemble } from "../../../assembler/index.js";
import {
  type ExperimentInput,
  type Host,
  type Network,
  type ProgramSpec,
  checkExperiment,
  embeddedNetwork,
  graphFormatOf,
  inFile,
  isFileName,
  looksLikeBookSim,
  networkAndProgram,
  parseGraph,
  readBookSim,
  readExperimentFile,
  standalone,
  starterProgram,
} from "../../../experiments/index.js";
import { PROGRAMS, programsFor, selfContained } from "../../../programs/index.js";
import { InputError, LIMITS, relativeTo } from "../../../support/index.js";
import { GRAPH_ID, createTopology, printNetwork } from "../../../topology/index.js";
import { textOf } from "../../common/decode.js";
import { movedTo, networksNamedIn, topologyId } from "../work/networks.js";
import { type Program, type Setup, checkSetup } from "../work/work.js";
import { HOST } from "./protocol.js";

const baseName = (path: string): string => path.split(/[/\\]/).at(-1) ?? path;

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
class Picked implements Host {
  readonly memoryBytes = HOST.memoryBytes;
  readonly notes: string[] = [];

  constructor(private readonly files: ReadonlyMap<string, Uint8Array>) {}

  readonly onNote = (note: string): void => void this.notes.push(note);
  readonly readFile = (path: string): string => textOf(this.bytesOf(path), path);
  readonly readPiece = (path: string, offset: number): Uint8Array =>
    this.bytesOf(path).subarray(offset, offset + 2 ** 16);

  has(path: string): boolean {
    return this.files.has(baseName(path));
  }

  private bytesOf(path: string): Uint8Array {
    const bytes = this.files.get(baseName(path));
    if (bytes) return bytes;
    throw new InputError(`${baseName(path)} is needed too; choose all the files in one go`);
  }
}

/** It need not assemble, as the user may have opened it to mend it. */
function programIn(path: string, host: Picked): Program {
  const source = host.readFile(path);
  const includes = new Map<string, string>();
  const gather = (from: string, text: string): void => {
    for (const [, written] of text.matchAll(/\.include\s+["'“]([^"'”\n]+)/gi)) {
      const file = relativeTo(from, written);
      if (includes.has(file) || !host.has(file) || includes.size > LIMITS.nesting ** 2) continue;
      includes.set(file, host.readFile(file));
      gather(file, includes.get(file) ?? "");
    }
  };
  gather("", source);
  return { name: baseName(path), source, includes: Object.fromEntries(includes) };
}

function editable(
  spec: ProgramSpec | undefined,
  network: Network | undefined,
  host: Picked,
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
  if (spec !== undefined && isFileName(spec)) return programIn(spec, host);
  return starter({
    network: network ?? networkAndProgram({ program: spec }, host).topology.spec,
    name: spec,
  });
}

/** The one that a program is for; or the present one, if that suits it as well. */
function networkFor({ source }: Program, present: Network, host: Picked): Network {
  const graph = /^[ \t]*\.topology[ \t]+"?([^;"\r\n]*)/im.exec(source)?.[1].trim() ?? "";
  if (graphFormatOf(graph) && (host.has(graph) || typeof present === "string"))
    return embeddedNetwork(graph, host);
  const [first] = networksNamedIn(source);
  const isSized = Object.keys(first?.params ?? {}).length > 0;
  return !first || (!isSized && first.topology === topologyId(present))
    ? present
    : printNetwork(first);
}

/** Embeds a matrix, a trace and later programs. */
function withoutFiles(experiment: ExperimentInput, host: Picked): ExperimentInput {
  const { traffic, reprogram = [] } = experiment;
  const namesFile =
    typeof traffic === "object" &&
    ("trace" in traffic ||
      ("matrix" in traffic && typeof traffic.matrix === "string") ||
      ("schedule" in traffic && traffic.schedule?.some(({ rates }) => typeof rates === "string")));
  if (!namesFile && reprogram.every(({ program }) => typeof program === "object"))
    return experiment;
  const whole = standalone(experiment, host);
  if (typeof whole.traffic === "object" && "trace" in whole.traffic)
    throw new InputError(
      `${whole.traffic.trace} is too long a trace for the workbench, which holds up to 1,000 rows; use flitwork run`,
    );
  return { ...whole, program: experiment.program };
}

type Kind = "experiment" | "booksim" | "program" | "graph" | "include";

function kindOf(name: string, text: string): Kind {
  if (/\.inc$/i.test(name)) return "include";
  if (/\.(?:rasm|asm|s)$/i.test(name)) return "program";
  if (graphFormatOf(name, text)) return "graph";
  if (/\.cfg$/i.test(name) || looksLikeBookSim(text)) return "booksim";
  return /\.(?:ya?ml|json)$/i.test(name) ? "experiment" : "program";
}

/** An experiment replaces everything. A program or a graph replaces its own part of `present`. */
export async function openFiles({
  files,
  present,
}: {
  files: readonly File[];
  present: Setup;
}): Promise<{ experiment: Setup; notes: string[] }> {
  const bytes = new Map<string, Uint8Array>();
  for (const file of files) {
    if (file.size > LIMITS.sourceBytes)
      throw new InputError(`${file.name} is past the limit of ${LIMITS.sourceBytes / 2 ** 20} MiB`);
    bytes.set(file.name, new Uint8Array(await file.arrayBuffer()));
  }
  const host = new Picked(bytes);
  const first = (...kinds: Kind[]): string | undefined =>
    [...bytes.keys()].find((name) => kinds.includes(kindOf(name, host.readFile(name))));
  const [whole, source, graph] = [first("experiment", "booksim"), first("program"), first("graph")];
  const opened = (experiment: ExperimentInput): { experiment: Setup; notes: string[] } => ({
    experiment: checkSetup(experiment),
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
      const known = named ?? (image ? networkAndProgram(given, host).topology.spec : undefined);
      const program = editable(given.program, known, host);
      const network = known ?? networkFor(program, "", host);
      return opened(withoutFiles({ ...given, network: network || present.network, program }, host));
    });
  }
  const own = graph === undefined ? undefined : parseGraph(host.readFile(graph), graph, host);
  if (source === undefined && own === undefined) {
    const added = [...bytes.keys()].map((name) => [name, host.readFile(name)] as const);
    const includes = { ...present.program.includes, ...Object.fromEntries(added) };
    return opened({ ...present, program: { ...present.program, includes } });
  }
  const program = editable(source, own, host);
  const network = own ?? networkFor(program, present.network, host);
  return opened({ ...movedTo(present, network), program });
}
