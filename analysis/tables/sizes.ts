/**
 * Which kinds of table could stand in for a program. An entry is a set of ports, so a table can if all the packets
 * that come to one entry are offered the same ports. The verifier's explorer supplies every packet.
 */
import { IntList, groupBy, largestOf, sumBy, upTo } from "../../support/index.js";
import type { Progress } from "../verifier/parallel.js";
import type { LoadedProgram } from "../verifier/proof.js";
import { Explorer, type ExplorerOptions } from "../verifier/states/explorer.js";
import { Mark, NO_STATE } from "../verifier/states/state-graph.js";
import { TupleSet } from "../verifier/states/tuple-set.js";
import { type Scheme, schemesFor } from "./schemes.js";

export interface TableUse {
  readonly destination: number;
  readonly ports: readonly number[];
}

/** Two packets that come by one input, in one class, to one entry, and are offered different ports. */
export interface TableClash {
  readonly router: number;
  readonly inport: number;
  readonly uses: readonly [TableUse, TableUse];
}

export interface TableSize extends Pick<Scheme, "name" | "index" | "entries"> {
  /** Each entry has a bit for each output of the largest router. */
  readonly bits: number;
  /** One such table serves a `router`; or each `input` needs one for each class; or none can serve. */
  readonly serves: "router" | "input" | null;
  readonly clash?: TableClash;
}

export interface TableSizes {
  readonly tables: readonly TableSize[];
  /** The program faults on some packet, which the tables leave out. */
  readonly faults: boolean;
}

const NO_PORTS = -1;

/** Where no entry is shared, no later destination comes back to one, so a single place serves each destination in turn. */
const entriesKept = ({ sharesEntries, entries }: Scheme): number => (sharesEntries ? entries : 1);

/** The memory that `sizeTables` takes for its tables. */
export function bytesOfTrialTables({ image, topology }: LoadedProgram): number {
  const { routers, inputRouter } = topology.graph;
  const tables = routers + inputRouter.length * image.classes;
  return Int32Array.BYTES_PER_ELEMENT * tables * sumBy(schemesFor(topology), entriesKept);
}

/** The uses that have been met, numbered from 1. Each is a destination and a set of ports. */
class Uses {
  readonly destinations = new IntList();
  readonly portSets = new IntList();
  /** The number of the present destination's first use. */
  first = 1;
  /** Numbers the sets of ports: each is none or a smaller set, and a higher port. */
  private readonly sets = new TupleSet(1);
  /** By one more than a set's number: its latest use. */
  private readonly latest = new IntList();

  constructor() {
    this.destinations.length = this.portSets.length = 1;
  }

  nextDestination(): void {
    this.first = this.destinations.length;
  }

  /** `ports` is in order, and may have repeats. */
  numberOf(destination: number, { items: ports, length }: IntList): number {
    let set = NO_PORTS;
    for (let at = 0; at < length; at++)
      if (at === 0 || ports[at] !== ports[at - 1]) set = this.sets.add(set, ports, at);
    const latest = this.latest.reserve(set + 2);
    if (latest[set + 1] < this.first) {
      latest[set + 1] = this.destinations.length;
      this.destinations.push(destination);
      this.portSets.push(set);
    }
    return latest[set + 1];
  }

  describe(use: number): TableUse {
    const { data, width } = this.sets;
    const ports: number[] = [];
    for (let set = this.portSets.items[use]; set !== NO_PORTS; set = data[set * width])
      ports.unshift(data[set * width + 1]);
    return { destination: this.destinations.items[use], ports };
  }
}

/**
 * One scheme's tables, filled as packets are met. Each entry holds the number of its first use, or 0. One entry of all
 * the tables lies together, as one destination's packets come to the same few entries everywhere.
 */
class TrialTables {
  servesRouter = true;
  clash: TableClash | undefined;
  private readonly byRouter: Int32Array;
  private readonly bySite: Int32Array;
  /** By router: the present destination's entry. */
  private readonly entries: Int32Array;

  constructor(
    readonly scheme: Scheme,
    private readonly uses: Uses,
    private readonly routers: number,
    private readonly sites: number,
  ) {
    this.byRouter = new Int32Array(routers * entriesKept(scheme));
    this.bySite = new Int32Array(sites * entriesKept(scheme));
    this.entries = new Int32Array(routers);
  }

  begin(destination: number): void {
    if (this.clash || !this.scheme.sharesEntries) return;
    for (let router = 0; router < this.routers; router++)
      this.entries[router] = this.scheme.entryOf(router, destination);
  }

  add(router: number, inport: number, site: number, use: number): void {
    if (this.clash) return;
    const { uses } = this;
    const sets = uses.portSets.items;
    const entry = this.entries[router];
    this.servesRouter &&=
      sets[this.firstUse(this.byRouter, entry * this.routers + router, use)] === sets[use];
    const earlier = this.firstUse(this.bySite, entry * this.sites + site, use);
    if (sets[earlier] !== sets[use])
      this.clash = { router, inport, uses: [uses.describe(earlier), uses.describe(use)] };
  }

  private firstUse(table: Int32Array, at: number, use: number): number {
    if (table[at] < (this.scheme.sharesEntries ? 1 : this.uses.first)) table[at] = use;
    return table[at];
  }
}

export function* sizeTables(
  { image, topology }: LoadedProgram,
  options: ExplorerOptions,
): Generator<Progress, TableSizes> {
  const explorer = new Explorer(image, topology, options);
  const { graph, states, edges, starts } = explorer;
  const uses = new Uses();
  const sites = graph.inputRouter.length * explorer.classes;
  const trials = schemesFor(topology).map(
    (scheme) => new TrialTables(scheme, uses, graph.routers, sites),
  );
  const ports = new IntList();
  let faults = false;
  for (let destination = 0; destination < topology.terminals; destination++) {
    explorer.explore(destination);
    faults ||= starts.state.subarray(0, explorer.startCount).includes(NO_STATE);
    uses.nextDestination();
    for (const trial of trials) trial.begin(destination);
    for (let state = 0; state < explorer.stateCount; state++) {
      if (states.marks[state] & Mark.Faults) {
        faults = true;
        continue;
      }
      const site = explorer.siteOf(state);
      const input = Math.floor(site / explorer.classes);
      const router = graph.inputRouter[input];
      ports.length = 0;
      for (let edge = states.firstEdge[state]; edge < states.firstEdge[state + 1]; edge++) {
        const port = edges.output[edge] - graph.firstOutput[router];
        const items = ports.reserve(ports.length + 1);
        let at = ports.length++;
        for (; at > 0 && items[at - 1] > port; at--) items[at] = items[at - 1];
        items[at] = port;
      }
      const use = uses.numberOf(destination, ports);
      for (const trial of trials) trial.add(router, input - graph.firstInput[router], site, use);
    }
    yield { stage: "exploring destinations", done: destination + 1, total: topology.terminals };
  }
  const { firstOutput } = graph;
  const width = largestOf(upTo(graph.routers), (at) => firstOutput[at + 1] - firstOutput[at]);
  const tables = [...groupBy(trials, ({ scheme }) => scheme.name)].map(
    ([name, kind]): TableSize => {
      const working = kind.filter(({ clash }) => !clash);
      const { scheme, servesRouter, clash } =
        working.find((each) => each.servesRouter) ?? working.at(0) ?? kind[0];
      const { index, entries } = scheme;
      const serves = clash ? null : servesRouter ? "router" : "input";
      return { name, index, entries, bits: entries * width, serves, ...(clash && { clash }) };
    },
  );
  return { tables, faults };
}
