/**
 * Faults of which firmware learns nothing. A jammed switch joins each input to one output, whatever was chosen; see
 * Kim and Cho, "Efficient Fault Diagnosis of Stuck-at-Faults in Multistage Interconnection Networks". A link or router
 * whose failure is hidden spoils the packets that cross it, which travel on and are thrown away by a terminal.
 */
import { CANDIDATE } from "../../emulator/index.js";
import { encodeChannel, classOf, portOf } from "../../isa/index.js";
import { appendAt, consecutive } from "../../support/index.js";
import { type Graph, NO_PEER, RouterSearch, peerOfPort, upstream } from "../../topology/index.js";
import { channelProblem } from "../firmware/channel-problems.js";
import type { Firmware } from "../firmware/firmware.js";
import { NEVER } from "../sources/source.js";
import { type Failure, listFailedOutputs } from "./outages.js";

export const JAM_POSITIONS = ["straight", "crossed"] as const;
export type JamPosition = (typeof JAM_POSITIONS)[number];

/** With `stuck`, a jammed switch. Without, a hidden failure. */
export interface SilentFault extends Failure {
  readonly stuck?: JamPosition;
}

export const NO_PORT = -1;

/** Straight joins input p to output p, and crossed to output p XOR 1. An input with no such output is not jammed. */
export function jammedPort(graph: Graph, input: number, stuck: JamPosition): number {
  const router = graph.inputRouter[input];
  const port = (input - graph.firstInput[router]) ^ Number(stuck === "crossed");
  return graph.inputPeer[input] === NO_PEER || peerOfPort(graph, router, port) === NO_PEER
    ? NO_PORT
    : port;
}

function listInputs({ firstInput }: Graph, router: number): number[] {
  return consecutive(firstInput[router], firstInput[router + 1] - firstInput[router]);
}

export function canJam(graph: Graph, router: number, stuck: JamPosition): boolean {
  return listInputs(graph, router).some((input) => jammedPort(graph, input, stuck) !== NO_PORT);
}

/** The channel of each candidate of the latest decision. */
export function candidateChannels(firmware: Firmware): number[] {
  return firmware.candidateRecords().map((record) => firmware.decision[record + CANDIDATE.channel]);
}

/** Whether every candidate of the latest decision exists, whichever terminal it may lead to. */
export function hasChannels(firmware: Firmware, router: number): boolean {
  const { topology, image } = firmware;
  return candidateChannels(firmware).every(
    (channel) => !channelProblem(topology, router, channel, image.classes),
  );
}

/**
 * Leaves the latest decision only its candidates on `port`. If it has none, the first is moved there, with its class and
 * its header. Says whether that changed anything.
 */
export function forcePort(firmware: Firmware, port: number): boolean {
  const { decision, headers, image } = firmware;
  const width = CANDIDATE.header + headers;
  const offered = decision[0];
  let kept = 0;
  for (let record = 1; record < 1 + offered * width; record += width)
    if (portOf(decision[record + CANDIDATE.channel]) === port)
      decision.copyWithin(1 + kept++ * width, record, record + width);
  if (kept === 0) {
    // Firmware may name any class on the way to a terminal.
    const vcClass = classOf(decision[1 + CANDIDATE.channel]);
    decision[1 + CANDIDATE.channel] = encodeChannel(port, vcClass < image.classes ? vcClass : 0);
  }
  decision[0] = Math.max(1, kept);
  return kept < offered;
}

/** Holds no changing state: each question names its cycle. */
export class SilentFaults {
  private readonly jams = new Map<number, SilentFault[]>();
  /** The cycle from which a packet that comes by each input is spoilt. */
  private readonly spoiltFrom: Int32Array;
  private exits: Int32Array | undefined;

  /** `schedule` is in order of cycle. */
  constructor(
    private readonly graph: Graph,
    readonly schedule: readonly SilentFault[],
  ) {
    this.spoiltFrom = new Int32Array(graph.inputPeer.length).fill(NEVER);
    for (const fault of schedule.toReversed()) {
      const { router, port, cycle, stuck } = fault;
      if (stuck) {
        appendAt(this.jams, router, fault);
        continue;
      }
      const inputs =
        port === undefined
          ? listInputs(graph, router)
          : listFailedOutputs(graph, fault).map((output) => graph.outputPeer[output]);
      for (const input of inputs) this.spoiltFrom[input] = cycle;
    }
  }

  /** The latest jam of a router takes the place of any earlier one. */
  stuckAt(router: number, now: number): JamPosition | undefined {
    return this.jams.get(router)?.find(({ cycle }) => cycle <= now)?.stuck;
  }

  /** The output port that a jam gives this input, or `NO_PORT`. */
  portFor(input: number, now: number): number {
    const stuck = this.stuckAt(this.graph.inputRouter[input], now);
    return stuck ? jammedPort(this.graph, input, stuck) : NO_PORT;
  }

  spoils(input: number, now: number): boolean {
    return this.spoiltFrom[input] <= now;
  }

  /** The port that leads soonest to some terminal, or `NO_PORT`. */
  exitFrom(router: number): number {
    return (this.exits ??= findExits(this.graph))[router];
  }
}

/** By router: the first port on a shortest path to any terminal. */
function findExits(graph: Graph): Int32Array {
  const { outputPeer, outputRouter, inputPeer, firstOutput } = graph;
  const ejections = [...outputPeer.keys()].filter((output) => outputPeer[output] < NO_PEER);
  const search = new RouterSearch(upstream(graph));
  const exits = new Int32Array(graph.routers).fill(NO_PORT);
  for (const router of search.run(ejections.map((output) => outputRouter[output])))
    exits[router] =
      search.hops[router] > 0
        ? inputPeer[search.edge[router]] - firstOutput[router]
        : outputPeer.subarray(firstOutput[router]).findIndex((peer) => peer < NO_PEER);
  return exits;
}
