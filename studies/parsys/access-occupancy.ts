/**
 * How many packets a shared-memory machine has in its network, if every packet takes the same time to cross. It is the
 * model of Žagar and Brajak, "Interconnection Network Analysis and Logic Design", rebuilt from the program in their
 * appendix. At the end of each of its cycles, a processor may issue a read, which stalls it, or a write, which does not.
 */
import {
  InputError,
  checked,
  decimal,
  integer,
  mapping,
  maximum,
  oneOf,
} from "../../support/index.js";

export interface AccessMachine {
  readonly processors: number;
  /** In cycles of the network: a processor's own cycle, one crossing, and one access at a memory. */
  readonly processorCycles: number;
  readonly networkCycles: number;
  readonly memoryCycles: number;
  /** That a processor's cycle ends with each. */
  readonly readChance: number;
  readonly writeChance: number;
  /** Whether the processors begin together, or evenly over one of their cycles. */
  readonly start: "aligned" | "staggered";
}

export interface AccessOccupancy {
  /** Packets in the network, in the long run. */
  readonly mean: number;
  /** The same in each cycle, by the paper's sums. They count both ends of a crossing, so each packet for a cycle too long. */
  readonly byCycle: readonly number[];
  readonly peak: number;
  /** The paper's: the most that can be in the network if every cycle of every processor ends with an access. */
  readonly bound: number;
}

const MOST_CYCLES = 100_000;
/** The paper looks for the peak over this many reads, end to end. */
const ROUND_TRIPS = 10;

function checkMachine(machine: AccessMachine): void {
  const schema = mapping({
    processors: integer(1, 2 ** 30),
    processorCycles: integer(1, MOST_CYCLES),
    networkCycles: integer(1, MOST_CYCLES),
    memoryCycles: integer(0, MOST_CYCLES),
    readChance: decimal(0, 1),
    writeChance: decimal(0, 1),
    start: oneOf("start", ["aligned", "staggered"]),
  });
  checked(schema, machine);
  const { readChance, writeChance } = machine;
  if (readChance + writeChance > 1)
    throw new InputError(
      `found ${writeChance}, but a cycle ends with at most one access, and reads take ${readChance}; the two may add up to 1`,
      ["writeChance"],
    );
}

/** `cycles` is how many to follow; by default, as many as the paper does. */
export function accessOccupancy(machine: AccessMachine, cycles?: number): AccessOccupancy {
  checkMachine(machine);
  const { processors, processorCycles, networkCycles, memoryCycles } = machine;
  const { readChance, writeChance, start } = machine;
  const stall = 2 * networkCycles + memoryCycles;
  const last =
    cycles === undefined
      ? ROUND_TRIPS * (processorCycles + stall)
      : checked(integer(0, 40 * MOST_CYCLES), cycles, ["cycles"]);
  const together = start === "aligned" ? 1 : processorCycles;
  /** The share of the processors that begin a cycle of theirs. */
  const beginning = new Float64Array(last + 1);
  const ending = (cycle: number): number =>
    cycle < processorCycles ? 0 : beginning[cycle - processorCycles];
  const byCycle: number[] = [];
  let packets = 0;
  for (let now = 0; now <= last; now++) {
    const first = now < together ? 1 / together : 0;
    beginning[now] = first + (1 - readChance) * ending(now) + readChance * ending(now - stall);
    const requests = ending(now) - ending(now - networkCycles - 1);
    const replies = ending(now - networkCycles - memoryCycles) - ending(now - stall - 1);
    packets += processors * ((readChance + writeChance) * requests + readChance * replies);
    byCycle.push(Math.max(0, packets));
  }
  const packetsPerCycle = (2 * readChance + writeChance) / (processorCycles + readChance * stall);
  return {
    mean: processors * packetsPerCycle * networkCycles,
    byCycle,
    peak: maximum(byCycle),
    bound: processors * Math.ceil(networkCycles / processorCycles),
  };
}
