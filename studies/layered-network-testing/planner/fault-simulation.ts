/**
 * Injects each fault alone, and applies tests as a tester would. It shares nothing with the planner, and knows of no
 * path, colour or rule: only which switches are closed, which bits drive the pins, and which bits should come out.
 *
 * A net is the OR of all that drives it, and each vector settles from zero. A test's vectors are the bits of one word.
 */
import type { Progress } from "../../../analysis/index.js";

type Pair = readonly [number, number];

export interface Circuit {
  readonly nets: number;
  readonly switches: readonly Pair[];
  readonly adjacent: readonly Pair[];
}

export interface PinTest {
  readonly vectors: number;
  readonly closed: readonly Pair[];
  /** By net. Other inputs are 0, and other outputs are not read. */
  readonly driven: ReadonlyMap<number, number>;
  readonly expected: ReadonlyMap<number, number>;
}

export const CIRCUIT_FAULTS = ["stuck-at-0", "stuck-at-1", "open", "short"] as const;

export interface CircuitFault {
  readonly kind: (typeof CIRCUIT_FAULTS)[number];
  /** One net, a switch's two, or an adjacent pair. */
  readonly nets: readonly number[];
}

export function listFaults({ nets, switches, adjacent }: Circuit): CircuitFault[] {
  const each = Array.from({ length: nets }, (_, net) => [net]);
  const sites = { "stuck-at-0": each, "stuck-at-1": each, open: switches, short: adjacent };
  return CIRCUIT_FAULTS.flatMap((kind) => sites[kind].map((nets) => ({ kind, nets })));
}

class Bench {
  private readonly feeds: number[][];
  private readonly fedBy: number[][];
  private readonly healthy: Int32Array;
  private readonly bits: Int32Array;

  constructor(
    nets: number,
    private readonly test: PinTest,
  ) {
    this.feeds = Array.from({ length: nets }, () => []);
    this.fedBy = Array.from({ length: nets }, () => []);
    for (const [from, to] of test.closed) {
      this.feeds[from].push(to);
      this.fedBy[to].push(from);
    }
    this.bits = new Int32Array(nets);
    this.settle(this.downstream(test.driven.keys()));
    this.healthy = this.bits.slice();
  }

  passes(): boolean {
    return [...this.test.expected].every(([pin, bits]) => this.healthy[pin] === bits);
  }

  /** Only what is downstream of a fault can change, so only that is settled again. */
  detects(fault: CircuitFault): boolean {
    const { bits, healthy } = this;
    if (fault.kind === "open" && !this.feeds[fault.nets[0]].includes(fault.nets[1])) return false;
    const nets = this.downstream(fault.nets);
    this.settle(nets, fault);
    const isSeen = nets.some((net) => bits[net] !== (this.test.expected.get(net) ?? bits[net]));
    for (const net of nets) bits[net] = healthy[net];
    return isSeen;
  }

  private downstream(starts: Iterable<number>): number[] {
    const nets = new Set(starts);
    for (const net of nets) for (const to of this.feeds[net]) nets.add(to);
    return [...nets];
  }

  private settle(nets: readonly number[], fault?: CircuitFault): void {
    for (const net of nets) this.bits[net] = 0;
    for (let isMoving = true; isMoving;) {
      isMoving = false;
      for (const net of nets) {
        const level = this.levelOf(net, fault);
        isMoving ||= level !== this.bits[net];
        this.bits[net] = level;
      }
    }
  }

  private levelOf(net: number, fault?: CircuitFault): number {
    const kind = fault?.nets.includes(net) ? fault.kind : undefined;
    if (kind === "stuck-at-0") return 0;
    if (kind === "stuck-at-1") return 2 ** this.test.vectors - 1;
    let level = this.test.driven.get(net) ?? 0;
    for (const from of this.fedBy[net])
      if (kind !== "open" || from !== fault?.nets[0]) level |= this.bits[from];
    if (fault && kind === "short") for (const joined of fault.nets) level |= this.bits[joined];
    return level;
  }
}

/** A test that a healthy circuit fails is a false alarm, and detects nothing. */
export function* simulateFaults(
  circuit: Circuit,
  tests: readonly PinTest[],
): Generator<Progress, { missed: CircuitFault[]; falseAlarms: number }> {
  let missed = listFaults(circuit);
  let falseAlarms = 0;
  for (const [done, test] of tests.entries()) {
    yield { stage: "simulating faults", done, total: tests.length };
    const bench = new Bench(circuit.nets, test);
    if (bench.passes()) missed = missed.filter((fault) => !bench.detects(fault));
    else falseAlarms++;
  }
  return { missed, falseAlarms };
}
