/**
 * Which kinds of table could stand in for a program. An entry is a set of ports, so a table can if all the packets
 * that come to one entry are offered the same ports. The verifier's explorer supplies every packet.
 */
import { groupBy, largestOf, sumBy, upTo } from "../../support/index.js";
import type { Progress } from "../verifier/parallel.js";
import type { LoadedProgram } from "../verifier/proof.js";
import { Explorer, type ExplorerOptions } from "../verifier/states/explorer.js";
import { Mark, NO_STATE } from "../verifier/states/state-graph.js";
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

/** Where no entry is shared, no later destination comes back to one, so a single place serves each destination in turn. */
const entriesKept = ({ sharesEntries, entries }: Scheme): number => (sharesEntries ? entries : 1);

/** The memory that `sizeTables` takes for its tables. */
export function bytesOfTrialTables({ image, topology }: LoadedProgram): number {
  const { routers, inputRouter } = topology.graph;
  const tables = routers + inputRouter.length * image.classes;
  return Int32Array.BYTES_PER_ELEMENT * tables * sumBy(schemesFor(topology), entriesKept);
}

/** The uses that have been met, numbered from 1. Equal sets of ports are one array. */
class Uses {
  readonly list: TableUse[] = [{ destination: -1, ports: [] }];
  /** The number of the present destination's first use. */
  first = 1;
  private readonly portSets = new Map<string, number[]>();
  private readonly numbers = new Map<readonly number[], number>();

  nextDestination(): void {
    this.first = this.list.length;
    this.numbers.clear();
  }

  numberOf(destination: number, sortedPorts: number[]): number {
    const ports = getOrInsert(this.portSets, sortedPorts.join(), sortedPorts);
    const number = getOrInsert(this.numbers, ports, this.list.length);
    if (number === this.list.length) this.list.push({ destination, ports });
    return number;
  }
}

/** One scheme's tables, filled as packets are met. Each entry holds the number of its first use, or 0. */
class TrialTables {
  servesRouter = true;
  clash: TableClash | undefined;
  private readonly byRouter: Int32Array;
  private readonly bySite: Int32Array;

  constructor(
    readonly scheme: Scheme,
    private readonly uses: Uses,
    routers: number,
    sites: number,
  ) {
    this.byRouter = new Int32Array(routers * entriesKept(scheme));
    this.bySite = new Int32Array(sites * entriesKept(scheme));
  }

  add(router: number, inport: number, site: number, number: number): void {
    if (this.clash) return;
    const { scheme } = this;
    const use = this.uses.list[number];
    const entries = entriesKept(scheme);
    const entry = scheme.sharesEntries ? scheme.entryOf(router, use.destination) : 0;
    this.servesRouter &&=
      this.firstUse(this.byRouter, router * entries + entry, number).ports === use.ports;
    const earlier = this.firstUse(this.bySite, site * entries + entry, number);
    if (earlier.ports !== use.ports) this.clash = { router, inport, uses: [earlier, use] };
  }

  private firstUse(table: Int32Array, at: number, number: number): TableUse {
    if (table[at] < (this.scheme.sharesEntries ? 1 : this.uses.first)) table[at] = number;
    return this.uses.list[table[at]];
  }
}

function getOrInsert<Key, Value>(map: Map<Key, Value>, key: Key, value: Value): Value {
  const earlier = map.get(key);
  if (earlier === undefined) map.set(key, value);
  return earlier ?? value;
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
  let faults = false;
  for (let destination = 0; destination < topology.terminals; destination++) {
    explorer.explore(destination);
    faults ||= starts.state.subarray(0, explorer.startCount).includes(NO_STATE);
    uses.nextDestination();
    for (let state = 0; state < explorer.stateCount; state++) {
      if (states.marks[state] & Mark.Faults) {
        faults = true;
        continue;
      }
      const site = explorer.siteOf(state);
      const input = Math.floor(site / explorer.classes);
      const router = graph.inputRouter[input];
      const ports: number[] = [];
      for (let edge = states.firstEdge[state]; edge < states.firstEdge[state + 1]; edge++) {
        const port = edges.output[edge] - graph.firstOutput[router];
        if (!ports.includes(port)) ports.push(port);
      }
      ports.sort((a, b) => a - b);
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
