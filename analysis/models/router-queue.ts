/** One crossbar with a short queue at each input. Each queue is a birth-and-death chain, served with a fitted chance. */
import { maximum, sum, sumBy, upTo } from "../../support/index.js";
import type { Model } from "./model.js";
import { ONE_ROUTER, nothingFailed, plainSwitches, unmet } from "./requirements.js";
import { MOST_EXACT_PORTS, crossbarSaturation } from "./saturation.js";

/**
 * The chance that a head leaves in a cycle. It is the parabola in the load that has the exact value and slope at no
 * load, and meets the saturation throughput there.
 */
export function serviceChance(ports: number, load: number, saturation: number): number {
  if (load > saturation) return saturation;
  const curve = ((3 * ports - 1) / (2 * ports) - 1 / saturation) / saturation;
  return curve * load ** 2 - ((ports - 1) / (2 * ports)) * load + 1;
}

/** The chance of each length of queue from 0 to `depth`, where a packet comes with chance `load`. */
function queueLengths(load: number, service: number, depth: number): number[] {
  const lengths = upTo(depth + 1);
  if (load === 0 || load === 1) return lengths.map((length) => Number(length === load * depth));
  // In logarithms, as the powers of a deep queue overflow.
  const ratio = Math.log((load * (1 - service)) / (service * (1 - load)));
  const logs = lengths.map((length) => length && length * ratio - Math.log(1 - service));
  const most = maximum(logs);
  const weights = logs.map((log) => Math.exp(log - most));
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

export function routerQueue(
  load: number,
  service: number,
  depth: number,
): { throughput: number; meanLength: number } {
  const chances = queueLengths(load, service, depth);
  return {
    throughput: service * (1 - chances[0]),
    meanLength: sumBy(chances, (chance, length) => length * chance),
  };
}

export const routerQueueModel: Model = {
  name: "router-queue",
  summary: "One crossbar with a finite queue at each input, and sources that discard",
  source:
    'Logvinenko, "Optimierung von Networks-on-Chip mit Hilfe der dynamischen Rekonfiguration"',
  assumptions: [
    "Each head leaves with the same chance in every cycle, which is a parabola in the load up to saturation.",
    `The saturation throughput is exact up to ${MOST_EXACT_PORTS} ports, and extrapolated beyond.`,
    "Latency is the mean queue divided by the throughput. It is least accurate for deep queues near saturation.",
  ],
  fit(subject) {
    const { topology, settings, traffic } = subject;
    const { id, routers, terminals } = topology;
    const hasQueues = settings.queues === "input";
    const staysFair =
      (settings.arbiterMatrix?.policy ?? "lrg") === "lrg" && !settings.arbiterCommands;
    const need = unmet(
      [[...ONE_ROUTER, "recmin"].includes(id) && routers === 1, "one router, such as crossbar"],
      [hasQueues, "--queues input"],
      [!hasQueues || settings.flowControl === "back-pressure", "--flow-control back-pressure"],
      [settings.slotReuse !== "next-cycle", "--slot-reuse same-cycle"],
      [settings.sourceQueue === "discard", "--source-queue discard"],
      [!hasQueues || settings.routingDelay === 0, "--routing-delay 0"],
      [settings.arbiter !== "fixed" && staysFair, "a fair arbiter"],
      [!settings.depthAt, "one depth for every queue"],
      [traffic.pattern === "uniform", "--traffic uniform"],
      nothingFailed(subject),
      ...plainSwitches(subject),
    );
    if (need) return need;
    const saturation = crossbarSaturation(terminals);
    return (load) => {
      const service = serviceChance(terminals, load, saturation);
      const { throughput, meanLength } = routerQueue(load, service, settings.bufferFlits);
      return {
        acceptedLoad: throughput,
        meanLatency: load > 0 ? meanLength / throughput : 1,
        droppedFraction: load > 0 ? Math.max(0, 1 - throughput / load) : 0,
      };
    };
  },
};
