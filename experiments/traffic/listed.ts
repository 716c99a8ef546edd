/** The workload of a list of packets, or of a trace. */
import { type Host, PlacedError, TraceReader } from "../../formats/index.js";
import {
  type ListedPacket,
  ONE_URGENCY,
  PacketListSource,
  TraceSource,
} from "../../network/index.js";
import { type Arena, InputError, grouped, inField } from "../../support/index.js";
import type { Topology } from "../../topology/index.js";
import type { Given, Workload } from "../plan/workload.js";
import { checkTerminal } from "./demand.js";
import { ListedLabels } from "./listed-labels.js";
import type { PacketList, TraceFile } from "./spec.js";
import { lastChange } from "./window-plan.js";

/** A trace up to this long is held in memory, and so may be in any order. */
const MOST_ROWS_HELD = 100_000;
/** A result embeds a trace up to this long, and names the file of any other. */
const MOST_ROWS_EMBEDDED = 1000;

/** What one pass over the packets finds. */
class Survey {
  packets = 0;
  lastCycle = 0;
  longest = 0;
  readonly labels = new ListedLabels();
  private unmeasured = 0;
  private measuredFlits = 0;

  constructor(private readonly given: Given) {}

  add(packet: ListedPacket): void {
    const { cycle, flits } = packet;
    this.labels.add(packet);
    const { warmup = 0, cycles = Infinity } = this.given;
    this.packets++;
    this.lastCycle = Math.max(this.lastCycle, cycle);
    this.longest = Math.max(this.longest, flits);
    if (cycle < warmup || cycle >= warmup + cycles) this.unmeasured++;
    else this.measuredFlits += flits;
  }

  schedule(): Omit<Workload, "source" | "traffic"> {
    const { given, unmeasured, packets, longest, measuredFlits } = this;
    const last = Math.max(this.lastCycle, lastChange(given));
    const { warmup = 0, cycles = Math.max(1, last + 1 - warmup) } = given;
    const note = `${grouped(unmeasured)} of the ${grouped(packets)} packets listed fall outside the measured window, and the run does not wait for them.`;
    const labels = this.labels.gathered();
    return { warmup, cycles, longest, measuredFlits, labels, notes: unmeasured > 0 ? [note] : [] };
  }
}

export function listedWorkload(
  arena: Arena,
  list: PacketList,
  given: Given,
  topology: Topology,
): Workload {
  refuseLoad("a list of packets", given);
  const survey = new Survey(given);
  const packets = list.packets.map((written, at) => {
    for (const end of ["source", "destination"] as const)
      checkTerminal(written[end], topology, ["traffic", "packets", at, end]);
    if (written.priority !== undefined && written.deadline !== undefined)
      throw new InputError(ONE_URGENCY, ["traffic", "packets", at, "deadline"]);
    const packet = { ...written, flits: written.flits ?? given.packetFlits };
    survey.add(packet);
    return packet;
  });
  return {
    source: new PacketListSource(arena, packets, topology.terminals),
    traffic: { packets },
    ...survey.schedule(),
  };
}

export function refuseLoad(what: string, { load }: Given): void {
  if (load === undefined) return;
  throw new InputError(`${what} makes its own load; leave this out, or use a traffic pattern`, [
    "load",
  ]);
}

/** Reads the whole trace once, so that a bad row is found before the run, and the window is known. */
export function traceWorkload(
  arena: Arena,
  traffic: TraceFile,
  given: Given,
  topology: Topology,
  host: Host,
): Workload {
  refuseLoad("a trace", given);
  const open = (): TraceReader => new TraceReader(traffic.trace, host, topology, given.packetFlits);
  const survey = new Survey(given);
  const reader = open();
  inField(["traffic", "trace"], () => scan(reader, survey));
  if (survey.packets === 0)
    throw new PlacedError(
      `${traffic.trace} has no packets; a trace has rows of cycle, source, destination and perhaps flits`,
    );
  const schedule = survey.schedule();
  const named = { trace: host.absolutePath?.(traffic.trace) ?? traffic.trace };
  if (reader.unread.length > 0)
    schedule.notes.push(
      `These columns of ${traffic.trace} are not used: ${reader.unread.join(", ")}.`,
    );
  if (survey.packets > MOST_ROWS_HELD) {
    const source = new TraceSource(arena, () => inOrder(open()), topology.terminals);
    return { source, traffic: named, ...schedule };
  }
  const again = open();
  const packets: ListedPacket[] = [];
  for (let packet = again.next(); packet; packet = again.next()) packets.push({ ...packet });
  return {
    source: new PacketListSource(arena, packets, topology.terminals),
    traffic: packets.length > MOST_ROWS_EMBEDDED ? named : { packets },
    ...schedule,
  };
}

/** Of a list or a trace, without making its source. */
export function* listedPackets(
  { traffic, packetFlits }: Given,
  topology: Topology,
  host: Host,
): Generator<ListedPacket> {
  if (typeof traffic !== "object") return;
  if ("packets" in traffic)
    for (const packet of traffic.packets) yield { ...packet, flits: packet.flits ?? packetFlits };
  if ("trace" in traffic) {
    const reader = new TraceReader(traffic.trace, host, topology, packetFlits);
    for (let packet; (packet = reader.next());) yield packet;
  }
}

/** What a proof needs of those packets. Nothing, if the traffic is of another kind. */
export function surveyOfList(
  given: Given,
  topology: Topology,
  host: Host,
): Pick<Workload, "labels" | "longest"> | undefined {
  const survey = new Survey(given);
  for (const packet of listedPackets(given, topology, host)) survey.add(packet);
  return survey.packets > 0 ? survey.schedule() : undefined;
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
