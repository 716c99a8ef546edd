/** Where the packets of a pattern or a matrix go, and what lengths they have. */
import { type Host, readMatrix } from "../../../formats/index.js";
import {
  type Demand,
  HOT_SPOT,
  type PacketKind,
  WINDOW,
  createPattern,
  matrixDemand,
  createShares,
} from "../../../network/index.js";
import { InputError, counted, inField, sum } from "../../../support/index.js";
import type { Topology } from "../../../topology/index.js";
import { checkTerminal } from "../pairs.js";
import type { PatternTraffic } from "./schema.js";

/** Also gives the traffic with its pattern's options, or its matrix, filled in. */
export function buildDemand(
  written: PatternTraffic,
  topology: Topology,
  seed: number,
  host: Host,
): [Demand, PatternTraffic] {
  const { pattern = "uniform", matrix, terminals = HOT_SPOT.terminals } = written;
  if (written.schedule)
    throw new InputError("this needs traffic that does not change; give a pattern or a matrix", [
      "traffic",
      "schedule",
    ]);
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
    shares: () => createShares(spec, topology, seed),
  };
  return [demand, spec];
}

/** With a row and a column for each terminal. */
export function sizedMatrix(
  matrix: NonNullable<PatternTraffic["matrix"]>,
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

export function packetKinds(
  { sizes, requests }: PatternTraffic,
  packetFlits: number,
): PacketKind[] {
  const standard = requests ? packetFlits : 0;
  const written: NonNullable<typeof requests> = requests ?? sizes ?? [{}];
  return written.map(({ flits = packetFlits, replyFlits = standard, weight = 1 }) => ({
    flits,
    replyFlits,
    weight,
  }));
}

/** The mean length of a packet, and of its reply. */
export function meanFlits(kinds: readonly PacketKind[]): [number, number] {
  const total = sum(kinds.map(({ weight }) => weight));
  const mean = (field: "flits" | "replyFlits"): number =>
    sum(kinds.map((kind) => kind[field] * kind.weight)) / total;
  return [mean("flits"), mean("replyFlits")];
}
