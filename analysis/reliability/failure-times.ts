/** The parts of a network that may fail at random, and when each does. */
import { type Outages, listWorkingLinks, listFailedOutputs } from "../../network/index.js";
import { NO_PEER } from "../../topology/index.js";

export const PART_KINDS = ["links", "routers", "both"] as const;
export type PartKind = (typeof PART_KINDS)[number];

/** Later than any moment. */
export const FOR_EVER = 2 ** 31 - 1;

/**
 * Time is counted in faults: at moment `k`, that many have happened. A *place* is an output, or else a router,
 * numbered after the outputs. It works at the moments before its end.
 */
export class FailureTimes {
  readonly links: number;
  readonly routers: number;
  /** Links and routers that can fail. Those that are already out are not among them. */
  readonly parts: number;
  /** The moment at which each place fails. */
  readonly ends: Int32Array;
  private readonly given: Int32Array;
  /** Part `p` takes with it `places[firstPlace[p] .. firstPlace[p + 1] − 1]`. */
  private readonly firstPlace: Int32Array;
  private readonly places: Int32Array;

  constructor(outages: Outages, kind: PartKind, sparesTerminalRouters: boolean) {
    const { graph } = outages;
    const isSpared = outages.routers.slice();
    const spare = (peers: Int32Array, owners: Int32Array): void =>
      peers.forEach((peer, port) => peer < NO_PEER && (isSpared[owners[port]] = 1));
    if (sparesTerminalRouters) {
      spare(graph.inputPeer, graph.inputRouter);
      spare(graph.outputPeer, graph.outputRouter);
    }
    const links = kind === "routers" ? [] : listWorkingLinks(outages);
    const routers = kind === "links" ? [] : [...isSpared.keys()].filter((at) => !isSpared[at]);
    const places = [
      ...links.map((link) => listFailedOutputs(graph, link)),
      ...routers.map((router) => [
        ...listFailedOutputs(graph, { router }),
        graph.outputPeer.length + router,
      ]),
    ];
    this.links = links.length;
    this.routers = routers.length;
    this.parts = places.length;
    this.places = Int32Array.from(places.flat());
    this.firstPlace = new Int32Array(this.parts + 1);
    places.forEach(({ length }, at) => (this.firstPlace[at + 1] = this.firstPlace[at] + length));
    this.given = Int32Array.from([...outages.outputs, ...outages.routers], (hasFailed) =>
      hasFailed ? 0 : FOR_EVER,
    );
    this.ends = this.given.slice();
  }

  /** Leaves only the faults that were given. */
  repair(): void {
    this.ends.set(this.given);
  }

  fail(part: number, moment = 0): void {
    const { ends, firstPlace, places } = this;
    for (let at = firstPlace[part]; at < firstPlace[part + 1]; at++)
      if (moment < ends[places[at]]) ends[places[at]] = moment;
  }
}
