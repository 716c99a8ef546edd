/**
 * The paths through each switch, by the ports at which they enter and leave: the first two steps of the method of
 * Villar, Andújar, Sánchez, Alfaro and Duato, "An Alternative for Building High-Radix Switches".
 */
import { type Demand, type Firmware, type Shares, walk } from "../../network/index.js";
import {
  Arena,
  RandomStreams,
  checkLimit,
  consecutive,
  groupBy,
  upTo,
  withoutNoise,
} from "../../support/index.js";
import { switchPorts } from "../../topology/index.js";
import type { Progress } from "../verifier/parallel.js";

const MOST_COUNTS = 2 ** 26;
/** Sums of the same weights in another order agree to this many digits. */
export const PATH_COUNT_DIGITS = 10;

export interface SwitchClass {
  readonly switches: readonly number[];
  /** `paths[l][m]` enter one of them by port l and leave by port m. */
  readonly paths: readonly (readonly number[])[];
}

export class Connections {
  readonly ports: number;
  /** The flits that a path of weight 1 carries in a cycle, at a load of 1. */
  pathFlits = 0;
  total = 0;
  undelivered = 0;
  private readonly counts: Float64Array;

  constructor(private readonly firmware: Firmware) {
    const { graph } = firmware.topology;
    this.ports = switchPorts(graph);
    checkLimit(graph.routers * this.ports ** 2, MOST_COUNTS, "pairs of ports to count");
    this.counts = new Float64Array(graph.routers * this.ports ** 2);
  }

  /** The pair with the most traffic counts as one path, and the others in proportion. */
  *countAll(shares: Shares): Generator<Progress, void> {
    const { terminals } = this.firmware.topology;
    for (let destination = 0; destination < terminals; destination++)
      for (let source = 0; source < terminals; source++)
        this.pathFlits = Math.max(this.pathFlits, shares(source, destination));
    for (let destination = 0; destination < terminals; destination++) {
      for (let source = 0; source < terminals; source++)
        this.add(source, destination, shares(source, destination) / this.pathFlits);
      yield { stage: "following routes", done: destination + 1, total: terminals };
    }
  }

  /** Each source sends `rounds` packets, and each packet is a path. */
  *countSample(
    { pattern, rates }: Demand,
    rounds: number,
    seed: number,
  ): Generator<Progress, void> {
    const { terminals } = this.firmware.topology;
    const random = new RandomStreams(new Arena(), seed, "destination", 1);
    this.pathFlits = 1 / rounds;
    for (let source = 0; source < terminals; source++) {
      const rate = rates?.[source] ?? 1;
      for (let round = 0; round < rounds && rate > 0; round++)
        this.add(source, pattern(source, random.fraction(0)), rate);
      yield { stage: "following routes", done: source + 1, total: terminals };
    }
  }

  /** Groups the switches that have equal counts. */
  classes(): SwitchClass[] {
    const { ports, counts } = this;
    const pathsAt = (router: number): number[][] =>
      consecutive(router * ports, ports).map((row) =>
        Array.from(counts.subarray(row * ports, (row + 1) * ports), (count) =>
          withoutNoise(count, PATH_COUNT_DIGITS),
        ),
      );
    const alike = groupBy(upTo(this.firmware.topology.routers), (router) => pathsAt(router).join());
    return [...alike.values()].map((switches) => ({ switches, paths: pathsAt(switches[0]) }));
  }

  private add(source: number, destination: number, weight: number): void {
    if (!(weight > 0)) return;
    const { firmware, ports, counts } = this;
    const { firstInput, firstOutput } = firmware.topology.graph;
    // A source with several links spreads its destinations over them.
    const choose = (links: number): number => destination % links;
    const { visits, fault } = walk(firmware, source, destination, { choose });
    this.total += weight;
    if (fault) this.undelivered += weight;
    else
      for (const { router, input, output } of visits)
        counts[
          (router * ports + input - firstInput[router]) * ports + output - firstOutput[router]
        ] += weight;
  }
}
