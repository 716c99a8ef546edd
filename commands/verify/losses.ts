/** The ways in which a run can lose packets although all of its routes arrive. A design that has any is not proven. */
import {
  type Pair,
  type ResolvedSettings,
  type TrafficTraits,
  findPair,
} from "../../experiments/index.js";
import { type Failure, type RouterSettings, sourceQueueRules } from "../../network/index.js";
import { counted, grouped, joined, present } from "../../support/index.js";
import { type Roles, type Topology, isAmong } from "../../topology/index.js";

/** Whether each kind refutes the design. The rest depend on what the proof does not model, and leave it undecided. */
export const LOSS_REFUTES = {
  "failed router": true,
  "failed terminal": true,
  "flow control": false,
  "retry limit": false,
  "source queue": false,
  "silent fault": false,
} as const;

export interface Loss {
  readonly kind: keyof typeof LOSS_REFUTES;
  readonly message: string;
}

export function failedRouterLoss({ router, cycle }: Failure, topology: Topology): Loss {
  return {
    kind: "failed router",
    message: `router ${topology.nameOf(router)} fails at cycle ${grouped(cycle)}, and the packets that are then in it, or bound for it, are lost`,
  };
}

function failedTerminalLoss([source, destination]: Pair, failed: Int32Array): Loss {
  return {
    kind: "failed terminal",
    message: `the traffic sends from terminal ${source} to terminal ${destination}, and those packets are lost, since terminal ${failed[source] ? source : destination} has failed`,
  };
}

/** The losses that follow from the settings alone. */
function lossesByDesign(router: RouterSettings, { isListed, isClosedLoop }: TrafficTraits): Loss[] {
  const { flowControl, retryLimit = 0, sourceQueue, sourcePackets = 1 } = router;
  return present<Loss>([
    flowControl === "drop" && {
      kind: "flow control",
      message: "flow control drop loses each packet that finds no room",
    },
    flowControl === "retry" && {
      kind: "retry limit",
      message: `a packet that still finds no room after ${counted(retryLimit, "retry", "retries")} is lost`,
    },
    sourceQueue === "discard" && {
      kind: "source queue",
      message: "a terminal discards each packet that it cannot send at once",
    },
    sourceQueueRules(router, !isListed && !isClosedLoop)?.drops && {
      kind: "source queue",
      message: `a terminal whose ${sourceQueue} queue already has ${counted(sourcePackets, "packet")} loses one`,
    },
    router.silentFaults && {
      kind: "silent fault",
      message:
        "a jam or a hidden failure spoils the packets that meet it; the findings here leave it out, and run, route or diagnose shows what it does",
    },
  ]);
}

/** The losses that need no search of the routes; and a `doubt` if the traffic has a pair that the proof does not try. */
export function beyondRoutes(
  { router, traffic }: ResolvedSettings,
  topology: Topology,
  roles: Roles | undefined,
): { losses: Loss[]; doubt?: string } {
  const { terminals } = router.outages ?? {};
  const failed = terminals?.includes(1) ? terminals : undefined;
  const pairs = (): Iterable<Pair> => traffic.pairs(failed);
  const lost = failed && findPair(pairs(), (pair) => pair.some((end) => failed[end]));
  const untried =
    roles &&
    findPair(
      pairs(),
      ([from, to]) => !isAmong(roles.processors, from) || !isAmong(roles.memories, to),
    );
  return {
    losses: present([lost && failedTerminalLoss(lost, failed), ...lossesByDesign(router, traffic)]),
    ...(untried && {
      doubt: `the traffic sends from terminal ${untried[0]} to terminal ${untried[1]}, but on ${topology.name} the proof tries only requests from a processor to a memory, and their replies`,
    }),
  };
}

/** Why such losses leave a design undecided, if they do. */
export function undecidedBy(losses: readonly Loss[]): string | undefined {
  const kinds = losses.flatMap(({ kind }) => (LOSS_REFUTES[kind] ? [] : [kind]));
  if (kinds.length === 0) return undefined;
  const unmodelled = [
    kinds.some((kind) => kind !== "silent fault") && "how full the queues get",
    kinds.includes("silent fault") && "faults that firmware is not told of",
  ];
  const causes = kinds.map((kind) => `${kind === "silent fault" ? "a" : "its"} ${kind}`);
  return `a run can lose packets to ${causes.join(" or ")}, and the proof does not model ${joined(", or ", unmodelled)}`;
}
