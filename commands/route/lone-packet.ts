/**
 * A packet whose route comes back to a link or a bus can meet its own tail. Whether it is then dropped, held up, turned
 * aside or stuck for ever depends on every detail of the routers, so such a packet is sent through the real core.
 */
import { type TraceStep, namedHeader, traceStep } from "../../emulator/index.js";
import type { Loadable } from "../../experiments/index.js";
import {
  BLOCKS_ITSELF,
  Firmware,
  type NetworkObserver,
  PacketListSource,
  type RouterSettings,
  type Visit,
  type Walk,
  createSimulation,
} from "../../network/index.js";
import { Packet, type SharedBus, markBuses } from "../../router/index.js";
import { Arena, counted, pick } from "../../support/index.js";
import type { Graph } from "../../topology/index.js";

export function canMeetItself(visits: readonly Visit[], graph: Graph, buses: SharedBus): boolean {
  const repeats = (items: number[]): boolean => new Set(items).size < items.length;
  const routers = visits.map(({ router }) => router);
  if (!repeats(routers)) return false;
  const isBus = markBuses(graph, buses);
  return repeats(visits.map(({ output }) => output)) || repeats(routers.filter((at) => isBus[at]));
}

export interface LonePacket {
  readonly source: number;
  readonly destination: number;
  readonly flits: number;
  readonly isReply: boolean;
}

/** The firmware sees its one packet as a reply. */
class ReplySource extends PacketListSource {
  override take(...[terminal, packet]: Parameters<PacketListSource["take"]>): void {
    super.take(terminal, packet);
    packet.replyFlits = ~0;
  }
}

/** Simulates the packet's first try, with no retries. The latency is `null` unless it is delivered. */
export function sendAlone(
  { image, topology }: Loadable,
  given: RouterSettings,
  { isReply, ...packet }: LonePacket,
  trace = false,
): Walk & { readonly latency: number | null } {
  const { graph } = topology;
  const settings = { ...given, retryLimit: 0 };
  const arena = new Arena();
  const firmware = new Firmware(arena, image, topology, settings);
  const visits: Visit[] = [];
  const decisions: { input: number; vcClass: number; header: Int32Array; steps: TraceStep[] }[] =
    [];
  const latest = (): (typeof decisions)[number] => decisions[decisions.length - 1];
  let instructions = 0;
  const observer: NetworkObserver = {
    route({ routing, packets }, input, vcClass, record) {
      const at = record + Packet.Header;
      const steps: TraceStep[] = [];
      const header = packets.data.slice(at, at + firmware.headers);
      decisions.push({ input, vcClass, header, steps });
      const program = firmware.programAt(graph.inputRouter[input]);
      return routing.route(input, vcClass, record, {
        after: (step, core) => steps.push(traceStep(step, core, image, program)),
      });
    },
    routed: (_, __, count) => (instructions = count),
    granted({ core }, buffer) {
      const [{ output, vcClass, address }] = core.inspector.buffer(buffer).candidates;
      const { input, header, steps } = latest();
      visits.push({
        router: graph.inputRouter[input],
        input,
        output,
        vcClass: graph.outputPeer[output] >= 0 ? vcClass : 0,
        instructions,
        waitCycles: firmware.waitCycles,
        address,
        ...(trace && { header: namedHeader(image, header), steps }),
      });
    },
  };
  const Source = isReply ? ReplySource : PacketListSource;
  const source = new Source(arena, [{ cycle: 0, ...packet }], topology.terminals);
  const measurement = { warmup: 0, cycles: 1 };
  const plan = { firmware, changes: [], router: settings, traffic: { source }, measurement };
  const simulation = createSimulation(arena, plan, { observer });
  simulation.advance(Infinity);
  const { packets, meanLatency, deadlock } = simulation.measurement();
  if (packets.delivered > 0) return { visits, latency: meanLatency };

  const { input, vcClass, header, steps } = latest();
  const message = `the packet has come back to a link or a bus that its own ${counted(packet.flits, "flit")} still take up, so it ${deadlock ? "waits for ever" : "is dropped"} even in an empty network`;
  if (!firmware.fault) firmware.blame(input, vcClass, BLOCKS_ITSELF, message, 1, header);
  return {
    visits: visits.slice(0, decisions.length - 1),
    fault: firmware.fault && { ...firmware.fault, ...pick(packet, ["source", "destination"]) },
    lastSteps: trace ? steps : undefined,
    latency: null,
  };
}
