/** One packet's path through an empty network. */
import type { Diagnostic } from "../../assembler/index.js";
import type { SourcePlace, TraceStep } from "../../emulator/index.js";
import {
  type ExperimentInput,
  type Loadable,
  type RunOptions,
  checkBuffers,
  checkExperiment,
  checkProcessor,
  checkRoom,
  checkTerminal,
  idleRouters,
  loneDecisions,
  networkAndProgram,
  outagesOf,
  routerSettings,
  silentFaultsOf,
  sizeRouters,
} from "../../experiments/index.js";
import {
  Firmware,
  type NetworkFault,
  type RouterSettings,
  routingLatency,
  unloadedLatency,
  walk,
} from "../../network/index.js";
import { Arena, InputError, RandomStreams } from "../../support/index.js";
import { isAmong, terminalPeer } from "../../topology/index.js";
import { canMeetItself, sendAlone } from "./lone-packet.js";

export interface RouteOptions extends RunOptions {
  /** Give each router's instructions too. */
  readonly trace?: boolean;
}

/** One router's decision. The source line is that of the `OUT` or `ALT` which was followed. */
export interface Hop extends SourcePlace {
  readonly router: number;
  readonly inport: number;
  readonly port: number;
  readonly class: number;
  readonly instructions: number;
  /** That routing takes here. */
  readonly cycles: number;
  /** Where the port leads, such as `router 9` or `terminal 5`. */
  readonly peer: string;
  /** Where a jammed switch overrode the firmware: the port that was asked for. */
  readonly askedPort?: number;
  /** When tracing: the header as it arrived, and each instruction. */
  readonly header?: Readonly<Record<string, number>>;
  readonly trace?: readonly TraceStep[];
}

export interface RouteResult {
  readonly network: string;
  /** Where the routers of a user's graph have names. All other fields give routers by number. */
  readonly routerNames?: readonly string[];
  readonly source: number;
  readonly destination: number;
  readonly delivered: boolean;
  /** The wrong terminal, where a jammed switch sent it to one. */
  readonly misdeliveredTo?: number;
  /** Channels between routers. */
  readonly hops: number;
  /** In cycles, for a packet that meets no other; `null` if it is not delivered, and perhaps if no buffer holds it whole. */
  readonly latency: number | null;
  readonly path: readonly Hop[];
  /** With `trace`, it holds the instructions that led to the fault. */
  readonly fault?: NetworkFault & { readonly trace?: readonly TraceStep[] };
  readonly warnings: readonly Diagnostic[];
}

/** The program, loaded on a network that has no buffers and no traffic. */
export function idleFirmware(
  input: ExperimentInput,
  main: Loadable,
  options: RunOptions,
): { arena: Arena; firmware: Firmware; settings: RouterSettings } {
  const { topology, image } = main;
  checkRoom(main, options);
  const settings = {
    ...idleRouters(input, main),
    processor: options.processor,
    outages: outagesOf(input.faults, topology, true),
  };
  const arena = new Arena();
  const firmware = new Firmware(arena, image, topology, settings);
  return { arena, firmware, settings };
}

/** The routers as a run builds them, but with only the virtual channels that one packet can use, and no schedule. */
function wholeRouters(input: ExperimentInput, main: Loadable, options: RunOptions): RouterSettings {
  const usual = routerSettings({ ...input, arbiterSchedule: undefined }, [main]);
  const [router] = sizeRouters(input, usual, [main], usual.packetFlits);
  checkBuffers(input, router, main.topology);
  checkRoom(main, options, router);
  return {
    ...router,
    vcs: router.vcs - (router.replyVcs ?? 0),
    replyVcs: undefined,
    processor: options.processor,
    outages: outagesOf(input.faults, main.topology, true),
  };
}

export function route(
  experiment: ExperimentInput,
  source: number,
  destination: number,
  options: RouteOptions = {},
): RouteResult {
  const input = checkExperiment(experiment);
  checkProcessor(options.processor);
  const main = networkAndProgram(input, options);
  const { topology, warnings } = main;
  checkTerminal(source, topology, ["source"]);
  checkTerminal(destination, topology, ["destination"]);
  const { roles } = topology.blueprint;
  const isReply = roles !== undefined && !isAmong(roles.processors, source);
  const ends = roles?.[isReply ? "processors" : "memories"];
  if (ends && !isAmong(ends, destination))
    throw new InputError(
      `found ${destination}, but ${isReply ? "a memory sends to a processor" : "a processor sends to a memory"}; use ${ends.first} to ${ends.first + ends.count - 1}`,
      ["destination"],
    );
  const { arena, firmware, settings } = idleFirmware(input, main, options);
  const random = new RandomStreams(arena, settings.seed, "selection", 1);
  // In an empty network every candidate has all its credits, so they tie.
  const choose = (candidates: number): number =>
    settings.selection === "random" ? random.below(0, candidates) : 0;
  const walked = walk(firmware, source, destination, {
    choose,
    trace: options.trace,
    silentFaults: silentFaultsOf(input.faults, topology),
    reply: Number(isReply),
  });
  const { graph } = topology;
  const { packetFlits } = settings;
  const needsCore =
    !walked.fault &&
    packetFlits > 1 &&
    walked.visits.every(({ askedPort }) => askedPort === undefined) &&
    canMeetItself(walked.visits, graph, settings.sharedBus);
  const packet = { source, destination, flits: packetFlits, isReply };
  const sent = needsCore
    ? sendAlone(main, wholeRouters(input, main, options), packet, options.trace)
    : undefined;
  const { visits, fault, lastSteps } = sent ?? walked;
  const path = visits.map(
    ({
      router,
      input,
      output,
      vcClass,
      instructions,
      waitCycles,
      address,
      askedPort,
      header,
      steps,
    }): Hop => {
      const peer = graph.outputPeer[output];
      return {
        router,
        inport: input - graph.firstInput[router],
        port: output - graph.firstOutput[router],
        class: vcClass,
        instructions,
        cycles: routingLatency(instructions, waitCycles, settings),
        peer: peer >= 0 ? `router ${graph.inputRouter[peer]}` : `terminal ${terminalPeer(peer)}`,
        ...firmware.placeAt(router, address),
        ...(askedPort !== undefined && { askedPort }),
        ...(steps && { header, trace: steps }),
      };
    },
  );
  const [{ core, slotReuse, bufferFlits, egress }] = sizeRouters(
    { ...input, vcs: undefined },
    settings,
    [main],
    packetFlits,
  );
  const classes = visits.map(({ vcClass }) => vcClass);
  const decisions = egress ? loneDecisions(egress, classes, packetFlits) : 0;
  const streams = core === "slotted" && (slotReuse === "same-cycle" || bufferFlits > 1);
  const arrived = fault
    ? undefined
    : terminalPeer(graph.outputPeer[visits[visits.length - 1].output]);
  const delivered = arrived === destination;
  const hasLatency = delivered && (streams || bufferFlits >= packetFlits);
  return {
    network: topology.name,
    ...(topology.routerNames && { routerNames: topology.routerNames }),
    source,
    destination,
    delivered,
    ...(!fault && !delivered && { misdeliveredTo: arrived }),
    hops: fault ? path.length : path.length - 1,
    latency: sent
      ? sent.latency
      : hasLatency
        ? unloadedLatency(firmware, visits, packetFlits, settings) + decisions
        : null,
    path,
    ...(fault && { fault: { ...fault, ...(lastSteps && { trace: lastSteps }) } }),
    warnings,
  };
}
