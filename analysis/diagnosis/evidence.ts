/** Compares records of deliveries with what each single fault would allow. */
import {
  JAM_POSITIONS,
  NO_PORT,
  Outages,
  canJam,
  jammedPort,
  listFailedOutputs,
} from "../../network/index.js";
import { unlessRefused } from "../../support/index.js";
import { NO_PEER, terminalPeer } from "../../topology/index.js";
import {
  type Fault,
  type Jams,
  type PacketOutcome,
  PacketOutcomes,
  type Pair,
} from "./packet-outcomes.js";

/** What the terminals saw of one packet. */
export interface Delivery extends Pair {
  /** The terminal that accepted it; `null` if none did. */
  readonly arrived: number | null;
}

export interface Observed extends Delivery {
  /** What can happen to the packet with no fault but the jams already found. */
  readonly outcome: PacketOutcome;
}

/** A possible fault, and what it predicts. */
export interface Hypothesis {
  readonly fault: Fault;
  /** The only records that the fault can affect. */
  readonly touched: readonly Observed[];
  /** Builds a function that says where such a packet could end under the fault. Building may be slow. */
  readonly ends: () => (record: Observed) => PacketOutcome["ends"];
}

export class Evidence {
  /** By part: the records whose packets may cross it. */
  private readonly crossing: Observed[][];

  constructor(
    private readonly outcomes: PacketOutcomes,
    readonly records: readonly Observed[],
    private readonly jams: Jams,
  ) {
    this.crossing = outcomes.parts.map(() => []);
    for (const record of records)
      for (const part of record.outcome.may) this.crossing[part].push(record);
  }

  /** Each dead link and router, where the failure is hidden. */
  deadParts(): Hypothesis[] {
    return this.outcomes.parts.map((fault, part) => ({
      fault,
      touched: this.crossing[part],
      ends:
        () =>
        ({ outcome }) =>
          new Set([null, ...(outcome.must.has(part) ? [] : outcome.ends)]),
    }));
  }

  /**
   * The same, where the failure is known. A terminal that loses its only router then neither sends nor is sent to. With
   * `readsLive` the firmware is loaded again, and a router beside the failure may choose differently.
   */
  knownParts(readsLive: boolean): Hypothesis[] {
    const { image, topology, settings, links, graph } = this.outcomes;
    const silenced = this.silenced();
    return this.deadParts().map(({ fault, touched, ends }, part) => {
      const unsent = silenced.get(part) ?? new Set();
      if (!readsLive)
        return {
          fault,
          touched: [...new Set([...touched, ...unsent])],
          ends: () => (record) => (unsent.has(record) ? new Set([null]) : ends()(record)),
        };
      const routers = listFailedOutputs(graph, fault).map((output) => graph.outputRouter[output]);
      const nearby = routers.flatMap((router) => this.crossing[links + router]);
      return {
        fault,
        touched: [...new Set([...nearby, ...unsent])],
        ends: () => {
          const outages = new Outages(graph, [{ ...fault, cycle: 0 }]);
          const outcomes = unlessRefused(
            () => new PacketOutcomes(image, topology, { ...settings, outages }),
          );
          // Firmware that cannot be loaded with this failure has sent nothing.
          return (record) => outcomes?.of(record).ends ?? new Set();
        },
      };
    });
  }

  /** By part: the records whose source or destination has no other router to send to, or none to receive from. */
  private silenced(): Map<number, Set<Observed>> {
    const { graph, links } = this.outcomes;
    const silenced = new Map<number, Set<Observed>>();
    for (const [peers, owners] of [
      [graph.inputPeer, graph.inputRouter],
      [graph.outputPeer, graph.outputRouter],
    ]) {
      const routersOf = Array.from({ length: graph.terminals }, () => new Set<number>());
      peers.forEach(
        (peer, port) => peer < NO_PEER && routersOf[terminalPeer(peer)].add(owners[port]),
      );
      for (const record of this.records)
        for (const terminal of [record.source, record.destination]) {
          const [router, ...others] = routersOf[terminal];
          if (others.length > 0) continue;
          silenced.set(links + router, (silenced.get(links + router) ?? new Set()).add(record));
        }
    }
    return silenced;
  }

  jammedSwitches(): Hypothesis[] {
    const { outcomes, jams } = this;
    const { graph, links } = outcomes;
    return outcomes.parts.slice(links).flatMap(({ router }) =>
      JAM_POSITIONS.filter((stuck) => !jams.has(router) && canJam(graph, router, stuck)).map(
        (stuck): Hypothesis => {
          const isTurned = ([input, output]: PacketOutcome["turns"][number]): boolean =>
            graph.inputRouter[input] === router &&
            ![NO_PORT, output - graph.firstOutput[router]].includes(
              jammedPort(graph, input, stuck),
            );
          return {
            fault: { router, stuck },
            touched: this.crossing[links + router].filter(({ outcome }) =>
              outcome.turns.some(isTurned),
            ),
            ends: () => {
              const all = new Map([...jams, [router, stuck]]);
              return (record) => outcomes.of(record, all).ends;
            },
          };
        },
      ),
    );
  }
}

/** Whether the fault could produce each of these records, which must be among its `touched`. */
export function allows({ ends }: Hypothesis, records: readonly Observed[]): boolean {
  const endsOf = ends();
  return records.every((record) => endsOf(record).has(record.arrived));
}

/** Whether the fault would certainly stop some recorded packet from being delivered. */
export function isSureToShow({ touched, ends }: Hypothesis): boolean {
  const endsOf = ends();
  return touched.some((record) => !endsOf(record).has(record.destination));
}
