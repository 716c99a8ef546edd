/**
 * Which kinds of table could stand in for a program. An entry is a set of ports, so a table can if all the packets
 * that come to one entry are offered the same ports. The verifier's explorer supplies every packet.
 */
import { groupBy, largestOf, upTo } from "../../support/index.js";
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

/** One scheme's tables, filled as packets are met. Equal sets of ports are one array. */
class TrialTables {
  servesRouter = true;
  clash: TableClash | undefined;
  private readonly byRouter = new Map<number, TableUse>();
  private readonly bySite = new Map<number, TableUse>();

  constructor(readonly scheme: Scheme) {}

  /** No later destination comes to a full table's entries, so they need not be kept. */
  nextDestination(): void {
    if (this.scheme.name !== "full") return;
    this.byRouter.clear();
    this.bySite.clear();
  }

  add(router: number, inport: number, site: number, use: TableUse): void {
    if (this.clash) return;
    const { entries, entryOf } = this.scheme;
    const entry = entryOf(router, use.destination);
    this.servesRouter &&=
      getOrInsert(this.byRouter, router * entries + entry, use).ports === use.ports;
    const earlier = getOrInsert(this.bySite, site * entries + entry, use);
    if (earlier.ports !== use.ports) this.clash = { router, inport, uses: [earlier, use] };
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
  const trials = schemesFor(topology).map((scheme) => new TrialTables(scheme));
  const portSets = new Map<string, number[]>();
  let faults = false;
  for (let destination = 0; destination < topology.terminals; destination++) {
    explorer.explore(destination);
    faults ||= starts.state.subarray(0, explorer.startCount).includes(NO_STATE);
    for (const trial of trials) trial.nextDestination();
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
      const use = { destination, ports: getOrInsert(portSets, ports.join(), ports) };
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
