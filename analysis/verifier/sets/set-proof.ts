/**
 * Proves a program by running it on sets of packets, as Kazemian, Varghese and McKeown do for forwarding tables in "Header
 * space analysis: static checking for networks". The time grows with the channels, and not with the pairs of terminals.
 *
 *     headers -> PacketSpace -+-> CellGraph -+-> delivery, deadlock: exact -+-> Proof
 *     program -> rules -------+              +-> figures: exact or sampled -+
 *
 * - Every set is exact, so the verdicts are those of the explorer, which still gives the examples.
 * - Whatever the sets do not model, or cannot settle, throws `Intractable`. The explorer then makes the whole proof.
 */
import { emptySite, headersWritten } from "../../../isa/index.js";
import { isLossy } from "../../../network/index.js";
import { type Diagrams, EMPTY, Intractable, consecutive, upTo } from "../../../support/index.js";
import { injectionsOf } from "../../../topology/index.js";
import { NOTHING_WAITS } from "../deadlock/deadlock.js";
import { Delivery } from "../delivery.js";
import type { Progress } from "../parallel.js";
import type { Proof, ProofOptions } from "../proof.js";
import type { Explorer } from "../states/explorer.js";
import { Ordering } from "../states/ordering.js";
import { longestChain } from "./cell-order.js";
import { CellGraph } from "./cells.js";
import { takeCensus, tallyCost } from "./census.js";
import { PacketSpace } from "./packets.js";
import { ProgramRules } from "./rules.js";
import { SetDeadlock } from "./set-deadlock.js";
import { findUndelivered } from "./set-delivery.js";
import { SetFigures } from "./set-figures.js";
import { findShortestPaths } from "./shortest-paths.js";

function packetsOf(explorer: Explorer, reply: number, sets: Diagrams): PacketSpace {
  const { graph, firmware, senders, labels } = explorer;
  if (labels.isUsed) throw new Intractable("a header reads flow or priority");
  const injections = consecutive(senders.first, senders.count).flatMap((source) => [
    ...injectionsOf(graph, source),
  ]);
  const receivers = upTo(graph.terminals).filter((terminal) => explorer.receives(terminal));
  const site = { ...emptySite(), reply };
  const environment = { image: firmware.image, facts: firmware.tables.facts, site };
  return new PacketSpace(
    sets,
    environment,
    { graph, injections, receivers },
    headersWritten(firmware.image),
  );
}

export function* proveBySets(
  explorer: Explorer,
  options: ProofOptions,
  sets: Diagrams,
): Generator<Progress, Proof> {
  const { firmware, classes } = explorer;
  const { topology } = firmware;
  const space = packetsOf(explorer, options.reply ?? 0, sets);
  const book = new ProgramRules(firmware, space, options);
  const graph = new CellGraph(space, book, {
    graph: topology.graph,
    classes,
    outages: options.outages,
  });
  yield* graph.spread();
  if (
    graph.rules.some(
      ({ ending }, cell) => ending === "unmodelled" && graph.cells.offered[cell] !== EMPTY,
    )
  )
    throw new Intractable("the program does something that the sets do not model");
  graph.findHits();

  const deadlock = new SetDeadlock(graph, explorer);
  const { order } = deadlock;
  const paths = yield* findShortestPaths(graph, topology.blueprint.radices);
  // A route that has no loop comes to no station twice.
  if ((order ? longestChain(graph, order) : graph.stationCount) > firmware.hopLimit)
    throw new Intractable("a route may pass the limit on hops");
  const delivery = new Delivery(explorer, new Ordering(explorer));
  const hasFaults = graph.stations.faulty.some((packets) => packets !== EMPTY);
  // A route ends if it follows the cells' order, or if each hop leads nearer.
  const mayLoop = !order && paths.straying !== EMPTY;
  if (hasFaults || mayLoop) findUndelivered(graph, order, delivery);
  const delivers = delivery.undelivered === 0;
  if (delivers && mayLoop) throw new Intractable("the longest route needs an order of the cells");
  const verdict = isLossy(options) ? NOTHING_WAITS : yield* deadlock.conclude(delivers);

  const census = takeCensus(graph);
  // The verdicts are known, and the rest limits its own work.
  sets.limit = Infinity;
  sets.onLimit = undefined;
  const figures = delivers ? new SetFigures(graph, order, census, explorer, options) : undefined;
  const { diameter, meanDistance } = paths;
  const routes = figures?.routes(paths) ?? {
    diameter,
    meanDistance,
    maxHops: null,
    meanHops: null,
    minimal: null,
    adaptive: census.adaptive,
    deterministic:
      census.adaptive || census.hasSeveralPorts ? false : census.hasChoice ? null : true,
  };
  const means = { instructions: figures?.meanInstructions ?? 0, visits: figures ? 1 : 0 };
  const cost = tallyCost(graph, book.handlers, explorer).cost(means);
  const throughput = figures?.throughput() ?? null;
  const { estimates = {} } = figures ?? {};
  return {
    ...routes,
    undelivered: delivery.undelivered,
    undeliveredPairs: delivery.pairs,
    failures: delivery.failures,
    supposes: { ...explorer.supposes, occupancy: census.comparesOccupancy },
    ...verdict,
    cost,
    throughput,
    states: census.states,
    ...(Object.keys(estimates).length > 0 && { estimates }),
  };
}
