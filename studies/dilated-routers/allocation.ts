/** What the allocators grant, over every set of requests at a router of four ports. */
import type { Progress } from "../../analysis/index.js";
import type { Settings } from "../../experiments/index.js";
import type { HopRow } from "../../network/index.js";
import type { Lab } from "../lab.js";
import { type Findings, byReference, exact, inPaper } from "../study.js";
import { loneRouter } from "./lone-router.js";

export const ALLOCATORS = ["general", "wave", "parallel", "dynamic"] as const;

const PORTS = [0, 1, 2, 3];
/** Cycles between sets of requests, by when the last set has left. */
const GAP = 4;

export interface Request {
  readonly input: number;
  readonly address: number;
  readonly dilation: number;
  /** The port that it got, if any. */
  granted?: number;
}

/** Each input in turn is idle or has each address. `dilations` is by input. */
export function* allocations(
  lab: Lab,
  matching: Settings["matching"],
  dilations: readonly number[],
  dead: readonly number[] = [],
): Generator<Progress, Request[][]> {
  const sets = Array.from({ length: 5 ** 4 }, (_, set) =>
    PORTS.map((input): Request => {
      const address = (Math.floor(set / 5 ** input) % 5) - 1;
      return { input, address, dilation: dilations[input] };
    }).filter(({ address }) => address >= 0),
  );
  const asked = sets.flatMap((set, at) => set.map((request) => ({ request, cycle: GAP * at })));
  const packets = asked.map(({ request: { input, address }, cycle }) => ({
    cycle,
    source: input,
    destination: address,
  }));
  const bench = loneRouter(PORTS.length, [
    `.table  dilations = ${dilations.join(", ")}`,
    ".header address = dest",
    ".header dilation = dilations[src]",
  ]);
  const faults = dead.map((port) => ({ router: 0, port }));
  const write = ({ packet, output }: HopRow): void => {
    if (output < PORTS.length) asked[packet].request.granted = output;
  };
  yield* lab.run(
    `allocation-${matching}`,
    { ...bench, matching, faults, traffic: { packets } },
    { hops: { router: 0, write } },
  );
  return sets;
}

const groupOf = (port: number, dilation: number): number => Math.floor(port / dilation);

/** Whether it got nothing, or a port of its group at this dilation. */
export function isWithin({ address, granted }: Request, dilation: number): boolean {
  return granted === undefined || groupOf(granted, dilation) === groupOf(address, dilation);
}

/** Whether each group granted the lesser of its requesters and its working outputs. */
export function grantsAll(set: readonly Request[], dilation: number, dead: number[]): boolean {
  return PORTS.every((group) => {
    const asking = set.filter(({ address }) => groupOf(address, dilation) === group);
    const free = PORTS.filter((port) => groupOf(port, dilation) === group && !dead.includes(port));
    const granted = new Set(asking.flatMap(({ granted }) => granted ?? []));
    return granted.size === Math.min(asking.length, free.length);
  });
}

export function* allocationChecks(lab: Lab): Findings {
  let [outside, short, unshared] = [0, 0, 0];
  const countOutside = (sets: readonly Request[][]): void => {
    outside += sets.flat().filter((request) => !isWithin(request, request.dilation)).length;
  };
  for (const matching of ALLOCATORS) {
    const mixed = yield* allocations(lab, matching, [2, 4, 2, 4]);
    countOutside([...mixed, ...(yield* allocations(lab, matching, [1, 2, 4, 4]))]);
    if (matching === "dynamic")
      unshared = mixed
        .filter((set) => set.some(({ dilation }) => dilation === 2))
        .filter((set) => !grantsAll(set, 2, []) || !set.every((each) => isWithin(each, 2))).length;
    for (const dilation of [1, 2, 4]) {
      for (let mask = 0; mask < 2 ** PORTS.length; mask++) {
        const dead = PORTS.filter((port) => (mask >> port) & 1);
        const sets = yield* allocations(lab, matching, Array<number>(4).fill(dilation), dead);
        countOutside(sets);
        short += sets.filter((set) => !grantsAll(set, dilation, dead)).length;
      }
    }
  }
  yield exact(
    "Dynamic: sets with dilations 2 and 4 that do not run at 2",
    0,
    unshared,
    inPaper("Section 3.4"),
  );
  yield exact("Grants outside the set requested", 0, outside, inPaper("Table B.1"));
  yield exact(
    "Sets at one dilation that leave a usable output idle",
    0,
    short,
    byReference("closed form"),
  );
}
