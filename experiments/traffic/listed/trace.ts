/** Traffic whose packets are the rows of a file. */
import * as z from "zod/mini";
import { PlacedError, TraceReader } from "../../../formats/index.js";
import { type ListedPacket, PacketListSource, TraceSource } from "../../../network/index.js";
import { expecting, grouped, inField, mapping } from "../../../support/index.js";
import { type PlaceContext, type PlacedTraffic, type TrafficKind, refuseLoad } from "../kind.js";
import { type PacketList, listedLoad } from "./packet-list.js";
import { Survey } from "./survey.js";

/** A trace up to this long is held in memory, and so may be in any order. */
const MOST_ROWS_HELD = 100_000;
/** A result embeds a trace up to this long, and names the file of any other. */
const MOST_ROWS_EMBEDDED = 1000;

export interface TraceFile {
  readonly trace: string;
}

/** Reads the whole trace once, so that a bad row is found before the run, and the window is known. */
function place({ trace }: TraceFile, context: PlaceContext): PlacedTraffic<TraceFile | PacketList> {
  const { topology, host, packetFlits, load } = context;
  const { terminals } = topology;
  refuseLoad(TRACE.noun, load);
  const open = (): TraceReader => new TraceReader(trace, host, topology, packetFlits);
  const survey = new Survey(context);
  const reader = open();
  inField(["traffic", "trace"], () => scan(reader, survey));
  if (survey.packets === 0)
    throw new PlacedError(
      `${trace} has no packets; a trace has rows of cycle, source, destination and perhaps flits`,
    );
  function* rows(): Generator<ListedPacket> {
    for (let again = open(), packet; (packet = again.next());) yield { ...packet };
  }
  return {
    longest: survey.longest,
    workload({ arena, changes }) {
      const schedule = survey.schedule(changes);
      const unused = `These columns of ${trace} are not used: ${reader.unread.join(", ")}.`;
      const packets = survey.packets > MOST_ROWS_HELD ? undefined : [...rows()];
      const isEmbedded = packets && packets.length <= MOST_ROWS_EMBEDDED;
      return {
        ...schedule,
        source: packets
          ? new PacketListSource(arena, packets, terminals)
          : new TraceSource(arena, () => inOrder(open()), terminals),
        spec: isEmbedded ? { packets } : { trace: host.absolutePath?.(trace) ?? trace },
        offeredLoad: isEmbedded
          ? listedLoad(packets, terminals)
          : (start, _, lastCycle) =>
              survey.measuredFlits / (terminals * Math.max(schedule.cycles, lastCycle - start)),
        notes: reader.unread.length > 0 ? [...schedule.notes, unused] : schedule.notes,
      };
    },
    proofDemand: () => survey.proofDemand(),
    *pairs() {
      for (const { source, destination } of rows()) yield [source, destination];
    },
  };
}

function disorderAt({ place }: TraceReader, cycle: number, latest: number): PlacedError {
  return new PlacedError(
    `${place}: found cycle ${cycle} after cycle ${latest}, but a trace of more than ${grouped(MOST_ROWS_HELD)} rows must be sorted by cycle`,
  );
}

function scan(reader: TraceReader, survey: Survey): void {
  let disorder: PlacedError | undefined;
  for (let packet = reader.next(); packet; packet = reader.next()) {
    if (packet.cycle < survey.lastCycle)
      disorder ??= disorderAt(reader, packet.cycle, survey.lastCycle);
    survey.add(packet);
    if (disorder && survey.packets > MOST_ROWS_HELD) throw disorder;
  }
}

/** The file may have changed since it was scanned. */
function inOrder(reader: TraceReader): () => ListedPacket | undefined {
  let latest = 0;
  return () => {
    const packet = reader.next();
    if (packet && packet.cycle < latest) throw disorderAt(reader, packet.cycle, latest);
    latest = packet?.cycle ?? latest;
    return packet;
  };
}

export const TRACE: TrafficKind<TraceFile, TraceFile | PacketList> = {
  field: "trace",
  noun: "a trace",
  summary: "A CSV file with a row for each packet",
  schema: mapping({ trace: z.string(expecting("text")) }),
  fileFields: ["trace"],
  check: (spec) => spec,
  traits: () => ({ isListed: true }),
  describe: ({ trace }) => `the trace ${trace}`,
  place,
};
