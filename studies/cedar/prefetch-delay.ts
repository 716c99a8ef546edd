/**
 * How long Cedar's processors take to read one vector, all at once, from its interleaved memories. From Conte, "The
 * Simulation and Tuning of the Global Memory Subsystem of a Multiprocessor", section 4.3. Times are in cycles.
 */
export interface PrefetchMachine {
  /** There are as many memories. */
  readonly processors: number;
  /** Of each of the two networks. */
  readonly stages: number;
  /** Of one access: δ. */
  readonly service: number;
  /** Requests in a memory's buffer, besides the one that it is assembling: ℓ_MU. */
  readonly buffered: number;
}

/** A memory's pipeline starts no faster than this. */
const LEAST_INTERVAL = 4;

const intervalOf = ({ service }: PrefetchMachine): number => Math.max(service, LEAST_INTERVAL);

/** For one element, which all read from one memory. There must be enough processors to fill its buffer. */
export function elementDelay(machine: PrefetchMachine): number {
  const { processors, stages, service, buffered } = machine;
  const inMemory =
    service > LEAST_INTERVAL
      ? (buffered + 2) * service - 1
      : service + LEAST_INTERVAL * buffered + 3;
  const untilLastIsTaken = buffered + 1 + 4 + (processors - buffered - 2) * intervalOf(machine);
  return 2 * stages + untilLastIsTaken + inMemory - 1;
}

/** A hyperbola from the delay of one element down to the memory's interval. It is too low where the network is the limit. */
export function cyclesPerElement(machine: PrefetchMachine, elements: number): number {
  const limit = intervalOf(machine);
  return (elementDelay(machine) - limit) / elements + limit;
}
