/** Traffic that lists each of its packets. */
import * as z from "zod/mini";
import {
  type ListedPacket,
  MOST_FLOWS,
  MOST_URGENCY,
  ONE_URGENCY,
  PacketListSource,
} from "../../../network/index.js";
import {
  InputError,
  LIMITS,
  counted,
  integer,
  list,
  mapping,
  once,
  sumBy,
} from "../../../support/index.js";
import {
  type PlaceContext,
  type PlacedTraffic,
  type TrafficKind,
  type Workload,
  refuseLoad,
} from "../kind.js";
import { checkTerminal } from "../pairs.js";
import { Survey } from "./survey.js";

export interface PacketList {
  /** `flits` defaults to the experiment's `packetFlits`. */
  readonly packets: readonly (Omit<ListedPacket, "flits"> & { readonly flits?: number })[];
}

const terminal = integer(0, 2 ** 31);

const packetSchema = once(() =>
  mapping({
    cycle: integer(0, LIMITS.cycles - 1),
    source: terminal,
    destination: terminal,
    flits: z.optional(integer(1, LIMITS.flits)),
    flow: z.optional(integer(0, MOST_FLOWS - 1)),
    priority: z.optional(integer(0, MOST_URGENCY.priority)),
    deadline: z.optional(integer(0, MOST_URGENCY.deadline)),
  }),
);

function place(spec: PacketList, context: PlaceContext): PlacedTraffic<PacketList> {
  const { topology, packetFlits, load } = context;
  refuseLoad(PACKET_LIST.noun, load);
  const survey = new Survey(context);
  const packets = spec.packets.map((written, at) => {
    for (const end of ["source", "destination"] as const)
      checkTerminal(written[end], topology, ["traffic", "packets", at, end]);
    if (written.priority !== undefined && written.deadline !== undefined)
      throw new InputError(ONE_URGENCY, ["traffic", "packets", at, "deadline"]);
    const packet = { ...written, flits: written.flits ?? packetFlits };
    survey.add(packet);
    return packet;
  });
  return {
    longest: survey.longest,
    workload: ({ arena, changes }) => ({
      ...survey.schedule(changes),
      source: new PacketListSource(arena, packets, topology.terminals),
      spec: { packets },
      offeredLoad: listedLoad(packets, topology.terminals),
    }),
    proofDemand: () => survey.proofDemand(),
    pairs: () => packets.map(({ source, destination }) => [source, destination]),
  };
}

/** The load of the packets that were created between the warm-up and the end of the run. */
export function listedLoad(
  packets: readonly ListedPacket[],
  terminals: number,
): Workload<unknown>["offeredLoad"] {
  return (start, _, lastCycle) => {
    const flits = sumBy(packets, ({ cycle, flits }) =>
      cycle >= start && cycle < lastCycle ? flits : 0,
    );
    return flits / (terminals * Math.max(1, lastCycle - start));
  };
}

export const PACKET_LIST: TrafficKind<PacketList> = {
  field: "packets",
  noun: "a list of packets",
  summary: "A list of packets, each with its cycle, source and destination",
  schema: once(() => mapping({ packets: list(packetSchema(), 1) })),
  check: (spec) => spec,
  traits: () => ({ isListed: true }),
  describe: ({ packets }) => `a list of ${counted(packets.length, "packet")}`,
  place,
};
