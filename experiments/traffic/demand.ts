/** Synthetic traffic with its defaults filled in: where its packets go, and what kinds there are. */
import { type Host, readMatrix } from "../../formats/index.js";
import {
  type Demand,
  HOT_SPOT,
  type PacketKind,
  WINDOW,
  createPattern,
  matrixDemand,
  sharesOf,
} from "../../network/index.js";
import {
  type FieldPath,
  InputError,
  LIMITS,
  counted,
  inField,
  quote,
  sum,
} from "../../support/index.js";
import type { Topology } from "../../topology/index.js";
import type { ExperimentInput } from "../schema/experiment.js";
import { type SyntheticTraffic, syntheticOf } from "./spec.js";

export function checkTerminal(
  terminal: unknown,
  { terminals, name }: Topology,
  field: FieldPath,
): void {
  if (Number.isInteger(terminal) && (terminal as number) >= 0 && (terminal as number) < terminals)
    return;
  throw new InputError(
    `there is no terminal ${quote(terminal)} in ${name}, whose terminals are 0–${terminals - 1}`,
    field,
  );
}

/** Also gives the traffic with its pattern's options, or its matrix, filled in. */
export function demandOf(
  written: SyntheticTraffic,
  topology: Topology,
  seed: number,
  host: Host,
): [Demand, SyntheticTraffic] {
  const { pattern = "uniform", matrix, terminals = HOT_SPOT.terminals } = written;
  if (written.schedule)
    throw new InputError("this needs traffic that does not change; give a pattern or a matrix", [
      "traffic",
      "schedule",
    ]);
  if (written.flows)
    throw new InputError("this needs a pattern or a matrix, not flows", ["traffic", "flows"]);
  if (written.machine)
    throw new InputError("this needs a pattern or a matrix, not a machine", ["traffic", "machine"]);
  if (matrix !== undefined) {
    const rows = inField(["traffic", "matrix"], () => sizedMatrix(matrix, topology, host));
    if (rows.every((row) => sum(row) === 0))
      throw new InputError("some weight must be above 0", ["traffic", "matrix"]);
    return [matrixDemand(rows), { ...written, matrix: rows }];
  }
  terminals.forEach((terminal, at) =>
    checkTerminal(terminal, topology, ["traffic", "terminals", at]),
  );
  const spec = {
    ...written,
    pattern,
    ...((pattern === "hot-spot" || pattern === "background") && { terminals }),
    ...(pattern === "hot-spot" && { fraction: written.fraction ?? HOT_SPOT.fraction }),
    ...(pattern === "reserved-pair" && {
      terminals: written.terminals ?? [0, topology.terminals - 1],
    }),
    ...(pattern === "window" && {
      window: written.window ?? WINDOW.window,
      locality: written.locality ?? WINDOW.locality,
    }),
  };
  const demand = {
    pattern: inField(["traffic"], () => createPattern(spec, topology, seed)),
    shares: () => sharesOf(spec, topology, seed),
  };
  return [demand, spec];
}

export type Pair = readonly [source: number, destination: number];

/** Each of these sources, with each terminal that it can send to. */
export function* pairsOf(
  demand: Demand,
  sources: readonly number[],
  terminals: number,
): Generator<Pair> {
  const shares = demand.shares();
  for (const source of sources)
    for (let destination = 0; destination < terminals; destination++)
      if (shares(source, destination) > 0) yield [source, destination];
}

/** With a row and a column for each terminal. */
export function sizedMatrix(
  matrix: NonNullable<SyntheticTraffic["matrix"]>,
  topology: Topology,
  host: Host,
): readonly (readonly number[])[] {
  const { terminals, name } = topology;
  const rows = typeof matrix === "string" ? readMatrix(matrix, host, topology) : matrix;
  const needed = `but ${name} has ${counted(terminals, "terminal")}, and needs one for each`;
  if (rows.length !== terminals)
    throw new InputError(`found ${counted(rows.length, "row")}, ${needed}`);
  const odd = rows.findIndex(({ length }) => length !== terminals);
  if (odd >= 0)
    throw new InputError(`found ${counted(rows[odd].length, "weight")}, ${needed}`, [
      "traffic",
      "matrix",
      odd,
    ]);
  return rows;
}

export function kindsOf({ sizes, requests }: SyntheticTraffic, packetFlits: number): PacketKind[] {
  const standard = requests ? packetFlits : 0;
  const written: NonNullable<typeof requests> = requests ?? sizes ?? [{}];
  return written.map(({ flits = packetFlits, replyFlits = standard, weight = 1 }) => ({
    flits,
    replyFlits,
    weight,
  }));
}

/** Of a packet, and of its reply. */
export function meanFlits(kinds: readonly PacketKind[]): [number, number] {
  const total = sum(kinds.map(({ weight }) => weight));
  const mean = (field: "flits" | "replyFlits"): number =>
    sum(kinds.map((kind) => kind[field] * kind.weight)) / total;
  return [mean("flits"), mean("replyFlits")];
}

/** The virtual channels of traffic that has replies. Each of its two networks needs one for each class. */
export function replyChannels(
  { traffic, vcs: given }: ExperimentInput,
  classes: number,
): { vcs: number; replyVcs: number } | undefined {
  const { requests, machine, replyVcs: wanted } = syntheticOf(traffic) ?? {};
  if (!(requests ?? machine) || wanted === 0) return undefined;
  const vcs = given ?? Math.min(Math.max(4, classes + (wanted ?? classes)), LIMITS.vcsPerPort);
  const replyVcs = wanted ?? vcs >> 1;
  if (replyVcs >= classes && vcs - replyVcs >= classes) return { vcs, replyVcs };
  const need = `requests and replies each need ${counted(classes, "virtual channel")}${classes > 1 ? ", one for each class" : ""}`;
  if (vcs < 2 * classes)
    throw new InputError(
      `found ${vcs}, but ${need}; use at least ${2 * classes}, or let them share with the traffic's replyVcs of 0`,
      ["vcs"],
    );
  throw new InputError(
    `found ${replyVcs} of ${vcs}, but ${need}; use ${classes} to ${vcs - classes}, or 0 to share them all`,
    ["traffic", "replyVcs"],
  );
}
