/** All that the page shows of the debugger at one position. */
import {
  type FlitRow,
  type HandlerSnapshot,
  type RegisterRow,
  type RouterView,
  type Session,
  flitsIn,
  requireNetwork,
  registerOutput,
  routerView,
} from "../../../debugger/index.js";
import { CONDITION, type SourceLine } from "../../../isa/index.js";
import type { Deadlock, Details, Network } from "../../../network/index.js";
import { FLIT, channelOf } from "./protocol.js";

export interface HandlerView {
  readonly router: number;
  readonly inport: number;
  readonly packet: number;
  /** The line of the next instruction, or of the last once the handler has ended. */
  readonly line: SourceLine | undefined;
  readonly hasEnded: boolean;
  readonly registers: readonly RegisterRow[];
  readonly condition: string;
  readonly state: string;
}

export interface View {
  readonly cycle: number;
  readonly isAtEnd: boolean;
  readonly handler?: HandlerView;
  /** The packet that steps follow. */
  readonly focus?: number;
  readonly router: RouterView;
  /** A record for each flit, laid out as `FLIT` says. */
  readonly flits: Float32Array;
  /** By channel: the fraction of the cycles so far in which it has carried a flit. */
  readonly loads: Float32Array;
  readonly profile: Details["profile"][number];
  readonly deadlock?: Deadlock;
}

const MOST_FLITS = 2 ** 15;
/** The share of a channel's length along which its buffer is drawn, and that which one flit may take. */
const [BUFFER_SHARE, FLIT_SHARE] = [0.8, 0.16];

function flitRecords(network: Network): Float32Array {
  const rows = flitsIn(network).slice(0, MOST_FLITS);
  const records = new Float32Array(FLIT.width * rows.length);
  const { graph, settings } = network;
  const locateFlit = ({ input, ahead, depth, crossing }: FlitRow, later: number): number => {
    const rest =
      input === undefined ? 1 : 1 - (ahead + 0.5) * Math.min(FLIT_SHARE, BUFFER_SHARE / depth);
    return crossing
      ? Math.min(rest, Math.max(0, 1 - (crossing.cyclesLeft - later) / crossing.cycles))
      : rest;
  };
  rows.forEach((row, index) => {
    const at = FLIT.width * index;
    records[at + FLIT.channel] = row.input ?? channelOf(graph, row.output ?? 0);
    records[at + FLIT.place] = locateFlit(row, 0);
    records[at + FLIT.nextPlace] = locateFlit(row, 1);
    records[at + FLIT.lane] = row.vc / settings.vcs;
    records[at + FLIT.packet] = row.packet % FLIT.packets;
    records[at + FLIT.isHead] = Number(row.isHead);
  });
  return records;
}

function handlerView(snapshot: HandlerSnapshot): HandlerView {
  const { visit, next, last, fault, status, state } = snapshot;
  const { file, line } = next ?? fault ?? last ?? {};
  return {
    router: visit.router,
    inport: visit.inport,
    packet: visit.packet,
    line: file === undefined || line === undefined ? undefined : { file, line },
    hasEnded: !next,
    registers: registerOutput(snapshot, []).data,
    condition: Object.keys(CONDITION).at(status.condition) ?? "undefined",
    state,
  };
}

export function buildView(session: Session, router: number): View {
  const { position, snapshot, focus, isAtEnd } = session.debug;
  const { network } = requireNetwork(session);
  const { graph, core } = network;
  const loads = new Float32Array(graph.inputPeer.length + graph.outputPeer.length);
  core.flitsSent.forEach((flits, output) => {
    if (flits > 0) loads[channelOf(graph, output)] = flits / Math.max(1, position.cycle);
  });
  return {
    cycle: position.cycle,
    isAtEnd,
    handler: snapshot && handlerView(snapshot),
    focus,
    router: routerView(network, snapshot?.visit.router ?? Math.min(router, graph.routers - 1)),
    flits: flitRecords(network),
    loads,
    profile: network.routing.firmware.profile(),
    deadlock: snapshot ? undefined : network.findDeadlock(),
  };
}
