/** Baseline networks of 2^m terminals, with jammed switches. */
import type { Delivery, Pair, Progress } from "../../analysis/index.js";
import { testPacketExperiment } from "../../commands/diagnose/send-test-packets.js";
import { JAM_POSITIONS, type JamPosition } from "../../network/index.js";
import type { Lab } from "../lab.js";

export interface Jam {
  readonly router: number;
  readonly stuck: JamPosition;
}

export const networkOf = (m: number): string => `baseline:k=2,n=${m}`;

/** The paper's S(row, stage). */
export const switchAt = (m: number, row: number, stage: number): number =>
  stage * 2 ** (m - 1) + row;

export function allPairs(m: number): Pair[] {
  return Array.from({ length: 4 ** m }, (_, at) => ({ source: at >> m, destination: at % 2 ** m }));
}

/** In order of router. */
export function allJams(m: number): Jam[] {
  return Array.from({ length: m * 2 ** (m - 1) }, (_, router) =>
    JAM_POSITIONS.map((stuck) => ({ router, stuck })),
  ).flat();
}

export const misdelivered = (records: readonly Delivery[]): Delivery[] =>
  records.filter(({ arrived, destination }) => arrived !== null && arrived !== destination);

/** What the terminals see of these packets. */
export function* sent(
  lab: Lab,
  name: string,
  { m, faults }: { readonly m: number; readonly faults: readonly Jam[] },
  pairs: readonly Pair[],
): Generator<Progress, Delivery[]> {
  const records: Delivery[] = pairs.map((pair) => ({ ...pair, arrived: null }));
  yield* lab.run(name, testPacketExperiment({ network: networkOf(m), faults }, pairs), {
    arrivals: { write: ({ packet, ...record }) => (records[packet] = record) },
  });
  return records;
}
