/** What one fault does: it cuts off no pair, and by Theorem 4 costs no packet of a set that passes modified Zeta. */
import { reliability } from "../../commands/reliability/reliability.js";
import type { FaultSpec } from "../../experiments/index.js";
import { Outages, listWorkingLinks } from "../../network/index.js";
import { Arena, RandomStreams, grouped, upTo } from "../../support/index.js";
import { createTopology } from "../../topology/index.js";
import type { Lab } from "../lab.js";
import { type Findings, check, inPaper } from "../study.js";
import { SMALL_SIZES } from "./structure.js";
import { type Connections, IDLE, passesByTheorem, rzetaOf } from "./zeta.js";

export const INNER_PARTS = { parts: "both", spareTerminalRouters: true } as const;
const SETS = 100;
/** Among 8 terminals every fault is tried, and among more, this many. */
const FAULTS = 16;

/** Each source in turn takes the first destination, from a random one on, that leaves the set passing. */
function passingSet(n: number, random: RandomStreams): Connections {
  const size = 2 ** n;
  const set = Array<number>(size).fill(IDLE);
  const firstSource = random.below(0, size);
  for (const source of upTo(size).map((at) => (firstSource + at) % size)) {
    const first = random.below(0, size);
    set[source] =
      upTo(size)
        .map((at) => (first + at) % size)
        .find((to) => !set.includes(to) && passesByTheorem(n, set.with(source, to))) ?? IDLE;
  }
  return set;
}

/** Links, and switches that hold no terminal. */
function someFaults(n: number, random: RandomStreams): FaultSpec[] {
  const { graph } = createTopology(rzetaOf(n));
  const inner = upTo(graph.routers).slice(graph.terminals, -graph.terminals);
  const left = [
    ...listWorkingLinks(new Outages(graph, [])),
    ...inner.map((router) => ({ router })),
  ];
  return upTo(n === 3 ? left.length : FAULTS).flatMap(() =>
    left.splice(random.below(0, left.length), 1),
  );
}

export function* toleranceChecks(lab: Lab): Findings {
  for (const n of SMALL_SIZES) {
    const network = rzetaOf(n);
    const { parts, firmware } = reliability(lab.keep(`reliability-rzeta-${2 ** n}`, { network }), {
      ...INNER_PARTS,
      faultCount: 1,
      exact: true,
      samples: 2,
    });
    const random = new RandomStreams(new Arena(), n, "setup", 1);
    const packets = upTo(SETS).flatMap((cycle) =>
      passingSet(n, random).flatMap((destination, source) =>
        destination === IDLE ? [] : { cycle, source, destination },
      ),
    );
    let delivered = 0;
    const faults = someFaults(n, random);
    for (const fault of faults) {
      const result = yield* lab.run(`one-fault-${2 ** n}`, {
        network,
        queues: "none",
        traffic: { packets },
        faults: [fault],
      });
      delivered += result.packets.delivered;
    }
    yield check(
      `N = ${2 ** n}: pairs served after any 1 of ${grouped(parts.links + parts.routers)} faults`,
      {
        expected: 1,
        measured: firmware?.everyChoice.pairsServed.value,
        origin: inPaper("the paper's text"),
      },
    );
    yield check(
      `N = ${2 ** n}: packets lost, of ${SETS} passing sets under each of ${faults.length} faults`,
      {
        expected: 0,
        measured: faults.length * packets.length - delivered,
        origin: inPaper("Theorem 4"),
      },
    );
  }
}
