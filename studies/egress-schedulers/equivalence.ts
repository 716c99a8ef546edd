/** SCFQ-CA against classic self-clocked fair queueing, whose tags grow without bound. */
import type { DepartureRow } from "../../network/index.js";
import { SCHEDULERS, tagScale } from "../../router/index.js";
import { Arena, RandomStreams } from "../../support/index.js";
import type { Lab } from "../lab.js";
import { type Findings, check, claim, inPaper } from "../study.js";
import { CROSSBAR } from "./bench.js";

const WEIGHTS = [5, 3, 2];
const LONGEST = 32;
const table = WEIGHTS.map((weight, vcClass) => ({ vcClass, weight }));
const SCALE = tagScale(table);

/** At the link's queues. */
interface Arrival {
  readonly cycle: number;
  readonly packet: number;
  readonly flits: number;
  readonly flow: number;
}

/** Golestani's rule. `onPick` is shown the first packet of each class whenever the link is free. */
function classicOrder(arrivals: readonly Arrival[], onPick: (heads: Int32Array) => void): number[] {
  const queues = WEIGHTS.map((): (Arrival & { tag: number })[] => []);
  const latest = WEIGHTS.map(() => 0);
  const order: number[] = [];
  for (let now = 0, next = 0, inService = 0; order.length < arrivals.length;) {
    for (; next < arrivals.length && arrivals[next].cycle <= now; next++) {
      const { flow, flits } = arrivals[next];
      latest[flow] = Math.max(latest[flow], inService) + (flits * SCALE) / WEIGHTS[flow];
      queues[flow].push({ ...arrivals[next], tag: latest[flow] });
    }
    onPick(Int32Array.from(queues, (queue) => queue.at(0)?.flits ?? 0));
    const waiting = queues.filter((queue) => queue.length > 0);
    const sent = waiting
      .sort((a, b) => a[0].tag - b[0].tag)
      .at(0)
      ?.shift();
    inService = sent?.tag ?? 0;
    now = sent ? now + sent.flits : arrivals[next].cycle;
    if (sent) order.push(sent.packet);
    else latest.fill(0);
  }
  return order;
}

export function* equivalenceChecks(lab: Lab, count: number): Findings {
  const random = new RandomStreams(new Arena(), 1, "switch", 1);
  const below = (limit: number): number => Math.floor(limit * random.fraction(0));
  // The link is nine tenths busy, so queues both build up and empty.
  const packets = Array.from({ length: count }, () => {
    const source = below(3);
    return {
      cycle: below(18 * count),
      source,
      destination: 3,
      flits: 1 + below(LONGEST),
      flow: source,
    };
  });
  const arrivals: Arrival[] = [];
  const sent: DepartureRow[] = [];
  yield* lab.run(
    "random-arrivals",
    {
      ...CROSSBAR,
      scheduler: "scfq",
      schedulerWeights: WEIGHTS.join(),
      bufferFlits: 65_535,
      traffic: { packets },
    },
    {
      // A head crosses the switch in the cycle after it is granted a virtual channel.
      hops: {
        write: ({ cycle, packet }) =>
          arrivals.push({ ...packets[packet], packet, cycle: cycle + 1 }),
      },
      departures: { write: (row) => sent.push(row) },
    },
  );
  const { pick, tags } = SCHEDULERS.scfq({
    arena: new Arena(),
    links: 1,
    classes: 3,
    table,
    priorityTable: [],
    priorityLimit: 0,
  });
  let largest = 0;
  const order = classicOrder(arrivals, (heads) => {
    pick(0, heads);
    largest = Math.max(largest, ...tags.map((tag) => tag / SCALE));
  });
  const [bound, origin] = [LONGEST / Math.min(...WEIGHTS), inPaper("Section IV-A")];
  yield check("SCFQ-CA: random arrivals that are sent in the order of classic SCFQ", {
    expected: count,
    measured: order.filter((packet, at) => sent.at(at)?.packet === packet).length,
    origin,
  });
  yield claim(
    `SCFQ-CA: the largest tag, ${largest.toFixed(2)}, is within MTU/min φ = ${bound}`,
    largest > 0 && largest <= bound,
    origin,
  );
}
