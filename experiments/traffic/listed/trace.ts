/** Traffic whose packets are the rows of a file. */
import * as z from "zod/mini";
import { type Host, PlacedError, Table, TraceReader } from "../../../formats/index.js";
import { type ListedPacket, PacketListSource, TraceSource } from "../../../network/index.js";
import {
  InputError,
  expecting,
  grouped,
  inField,
  mapping,
  once,
  pick,
} from "../../../support/index.js";
import { type PlaceContext, type PlacedTraffic, type TrafficKind, refuseLoad } from "../kind.js";
import { type PacketList, listedLoad } from "./packet-list.js";
import { Survey } from "./survey.js";

/** A trace up to this long is held in memory, and so may be in any order. */
const MOST_ROWS_HELD = 100_000;
/** A result embeds a trace up to this long, and names the file of any other. */
const MOST_ROWS_EMBEDDED = 1000;

export interface TraceFile {
  readonly trace: string;
  /** A result records this, so that a rerun can tell whether the file still has the same packets. */
  readonly checksum?: string;
}

/** Reads the whole trace once, so that a bad row is found before the run, and the window is known. */
function place(given: TraceFile, context: PlaceContext): PlacedTraffic<TraceFile | PacketList> {
  const { trace } = given;
  const { topology, host, packetFlits, load } = context;
  const { terminals } = topology;
  refuseLoad(TRACE.noun, load);
  const open = (onNote?: Host["onNote"]): TraceReader =>
    new TraceReader(
      new Table(trace, { ...pick(host, ["readFile", "readPiece"]), onNote }),
      topology,
      packetFlits,
    );
  const survey = new Survey(context);
  const reader = inField(["traffic", "trace"], () => scan(open(host.onNote), survey));
  const { unread } = reader.records;
  const checksum = (reader.checksum >>> 0).toString(16).padStart(8, "0");
  if (checksum !== (given.checksum ?? checksum))
    throw new InputError(
      `${trace} is not the trace that was recorded: its packets have changed. To run it as it is now, leave this field out, or give the file with --trace-file`,
      ["traffic", "checksum"],
    );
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
      const unused = `These columns of ${trace} are not used: ${unread.join(", ")}.`;
      const packets = survey.packets > MOST_ROWS_HELD ? undefined : [...rows()];
      const isEmbedded = packets && packets.length <= MOST_ROWS_EMBEDDED;
      return {
        ...schedule,
        source: packets
          ? new PacketListSource(arena, packets, terminals)
          : new TraceSource(arena, () => unchanged(open(), reader.checksum), terminals),
        spec: isEmbedded ? { packets } : { trace: host.absolutePath?.(trace) ?? trace, checksum },
        offeredLoad: isEmbedded
          ? listedLoad(packets, terminals)
          : (start, _, lastCycle) =>
              survey.measuredFlits / (terminals * Math.max(schedule.cycles, lastCycle - start)),
        notes: unread.length > 0 ? [...schedule.notes, unused] : schedule.notes,
      };
    },
    proofDemand: () => survey.proofDemand(),
    *pairs() {
      for (const { source, destination } of rows()) yield [source, destination];
    },
  };
}

function scan(reader: TraceReader, survey: Survey): TraceReader {
  let disorder: [line: number, problem: string] | undefined;
  for (let packet = reader.next(); packet; packet = reader.next()) {
    if (packet.cycle < survey.lastCycle)
      disorder ??= [
        reader.records.line,
        `found cycle ${packet.cycle} after cycle ${survey.lastCycle}, but a trace of more than ${grouped(MOST_ROWS_HELD)} rows must be sorted by cycle`,
      ];
    survey.add(packet);
    if (disorder && survey.packets > MOST_ROWS_HELD) reader.records.table.refuse(...disorder);
  }
  return reader;
}

/** Reads the packets a second time, as the run needs them. */
function unchanged(reader: TraceReader, checksum: number): () => ListedPacket | undefined {
  let latest = 0;
  return () => {
    const packet = reader.next();
    if (packet ? packet.cycle < latest : reader.checksum !== checksum)
      throw new PlacedError(
        `${reader.records.table.path} changed while it was being run; run it again`,
      );
    latest = packet?.cycle ?? latest;
    return packet;
  };
}

export const TRACE: TrafficKind<TraceFile, TraceFile | PacketList> = {
  field: "trace",
  noun: "a trace",
  summary: "A CSV file with a row for each packet",
  schema: once(() =>
    mapping({
      trace: z.string(expecting("text")),
      checksum: z.optional(z.string(expecting("text"))),
    }),
  ),
  fileFields: ["trace"],
  check: (spec) => spec,
  traits: () => ({ isListed: true }),
  describe: ({ trace }) => `the trace ${trace}`,
  place,
};
