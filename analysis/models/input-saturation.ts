/** How much a crossbar with queues at its inputs can carry, when each head blocks those behind it. */
import type { Model } from "./model.js";
import { KAROL, ONE_ROUTER, nothingFailed, plainSwitches, unmet } from "./switches.js";

const MOST_EXACT = 12;
const LIMIT = 2 - Math.SQRT2;
const SETTLED = 1e-10;

/** How many heads want each output that any wants, most first; with its chance. */
type Chances = Map<string, readonly [wants: readonly number[], chance: number]>;

function add(chances: Chances, wants: readonly number[], chance: number): void {
  const key = wants.join();
  chances.set(key, [wants, chance + (chances.get(key)?.[1] ?? 0)]);
}

/** Each output serves a head, and the new heads choose one at a time. */
function afterCycle(before: Chances, ports: number): Chances {
  const byHeads = Array.from({ length: ports + 1 }, (): Chances => new Map());
  for (const [wants, chance] of before.values()) {
    const left = wants.map((heads) => heads - 1).filter((heads) => heads > 0);
    add(byHeads[ports - wants.length], left, chance);
  }
  for (let heads = 0; heads < ports; heads++) {
    for (const [wants, chance] of byHeads[heads].values()) {
      add(byHeads[heads + 1], [...wants, 1], chance * (1 - wants.length / ports));
      for (const count of new Set(wants)) {
        const first = wants.indexOf(count);
        const alike = wants.lastIndexOf(count) - first + 1;
        add(byHeads[heads + 1], wants.with(first, count + 1), (chance * alike) / ports);
      }
    }
  }
  return byHeads[ports];
}

/** Per port, when every queue always has a packet. Past `MOST_EXACT` ports, it nears its limit as 1 / ports. */
export function inputSaturation(ports: number): number {
  if (ports > MOST_EXACT)
    return LIMIT + ((inputSaturation(MOST_EXACT) - LIMIT) * MOST_EXACT) / ports;
  let chances: Chances = new Map();
  add(chances, Array<number>(ports).fill(1), 1);
  for (let last = 1; ;) {
    chances = afterCycle(chances, ports);
    let served = 0;
    for (const [wants, chance] of chances.values()) served += (chance * wants.length) / ports;
    if (Math.abs(served - last) < SETTLED) return served;
    last = served;
  }
}

export const inputSaturationModel: Model = {
  name: "input-saturation",
  summary: "The most that one router with input queues can carry",
  source: KAROL,
  assumptions: [
    "Only the front of each queue can move, and it keeps its destination until it does.",
    `The limit is exact up to ${MOST_EXACT} ports. For more, it is interpolated towards 2 − √2.`,
    "Any lower load is carried in full. The model gives no latency.",
  ],
  fit(subject) {
    const { topology, settings, traffic } = subject;
    const need = unmet(
      [ONE_ROUTER.includes(topology.id), "one router, such as crossbar"],
      [settings.queues === "input", "--queues input"],
      [
        settings.queues !== "input" || settings.flowControl === "back-pressure",
        "--flow-control back-pressure",
      ],
      [settings.slotReuse !== "next-cycle", "--slot-reuse same-cycle"],
      [settings.sourceQueue !== "discard", "sources that keep their packets"],
      [settings.queues !== "input" || settings.routingDelay === 0, "--routing-delay 0"],
      [traffic.pattern === "uniform", "--traffic uniform"],
      nothingFailed(subject),
      ...plainSwitches(subject),
    );
    if (need) return need;
    const most = inputSaturation(topology.terminals);
    return (load) => ({
      acceptedLoad: Math.min(load, most),
      meanLatency: null,
      droppedFraction: 0,
    });
  },
};
