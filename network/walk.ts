/** One packet's way through an empty network, with no clock. */
import { CANDIDATE, type TraceStep, namedHeader, traceStep } from "../emulator/index.js";
import { classOf, portOf } from "../isa/index.js";
import { findWrongExit } from "./faults/misrouted.js";
import {
  NO_PORT,
  type SilentFaults,
  candidateChannels,
  forcePort,
  hasChannels,
} from "./faults/silent.js";
import { FAULTED, type Firmware, type NetworkFault } from "./firmware/firmware.js";
import { NEVER } from "./sources/source.js";

export interface Visit {
  readonly router: number;
  readonly input: number;
  readonly output: number;
  /** The class in which the packet leaves; 0 when it is ejected. */
  readonly vcClass: number;
  readonly instructions: number;
  readonly waitCycles: number;
  /** The address of the `OUT` or `ALT` that was followed. */
  readonly address: number;
  /** If a jam forced a port that the firmware did not offer: the first port that it did offer. */
  readonly askedPort?: number;
  /** Present when tracing: the header as it arrived, and each instruction. */
  readonly header?: Record<string, number>;
  readonly steps?: TraceStep[];
}

export interface Walk {
  readonly visits: Visit[];
  readonly fault?: NetworkFault;
  /** When tracing, the instructions at the router that faulted. */
  readonly lastSteps?: TraceStep[];
}

export interface WalkOptions {
  /** Picks one of this many links from the source, or candidates at a router. Escape classes are a last resort. */
  readonly choose: (candidates: number) => number;
  readonly trace?: boolean;
  /** Every one of these faults is taken to have happened already. */
  readonly silentFaults?: SilentFaults;
  /** The value of `reply` in the packet's header. */
  readonly reply?: number;
}

export function walk(
  firmware: Firmware,
  source: number,
  destination: number,
  { choose, trace, silentFaults, reply }: WalkOptions,
): Walk {
  const { graph } = firmware.topology;
  const { decision, headers, image } = firmware;
  const header = new Int32Array(headers);
  const visits: Visit[] = [];
  const failed = (lastSteps?: TraceStep[]): Walk => ({
    visits,
    fault: firmware.fault && { ...firmware.fault, source, destination },
    lastSteps,
  });
  let isTurned = false;
  let input = chosenLink(firmware, source, choose);
  if (!firmware.writeHeader(input, source, destination, header, 0, reply)) return failed();
  for (let vcClass = 0; input >= 0;) {
    const router = graph.inputRouter[input];
    firmware.fetchConstants(router);
    const steps: TraceStep[] | undefined = trace ? [] : undefined;
    const instructions = trace
      ? firmware.interpret(input, vcClass, header, 0, {
          after: (step, core) =>
            steps?.push(traceStep(step, core, image, firmware.programAt(router))),
        })
      : firmware.decide(input, vcClass, header, 0);
    if (instructions === FAULTED) return failed(steps);
    const isSound = firmware.isSound(input, vcClass, destination, header, 0);
    if (!isSound && !(isTurned && hasChannels(firmware, router))) return failed(steps);
    let askedPort: number | undefined;
    if (silentFaults) {
      if (silentFaults.spoils(input, NEVER - 1)) {
        const message = "a hidden failure has spoilt the packet by this router, so it is lost";
        firmware.blame(input, vcClass, "hidden failure", message, 1, header);
        return failed(steps);
      }
      const asked = candidateChannels(firmware).map(portOf);
      const jammed = silentFaults.portFor(input, NEVER - 1);
      if (jammed !== NO_PORT && forcePort(firmware, jammed)) isTurned = true;
      if (jammed !== NO_PORT && !asked.includes(jammed)) askedPort = asked[0];
      const exit = findWrongExit(firmware, router, destination);
      if (exit !== NO_PORT) forcePort(firmware, exit);
    }
    if (firmware.outages && !firmware.skipFailed(input, vcClass, header, 0)) return failed(steps);
    if (visits.length > firmware.hopLimit) {
      const message = "a jam sends the packet round and round, so it is given up";
      if (isTurned) firmware.blame(input, vcClass, "endless route", message, 1, header);
      else firmware.blameEndlessRoute(input, vcClass, header, 0);
      return failed(steps);
    }
    const record = decision[0] === 1 ? 1 : chosenRecord(firmware, router, choose);
    const channel = decision[record + CANDIDATE.channel];
    const output = graph.firstOutput[router] + portOf(channel);
    const address = decision[record + CANDIDATE.address];
    vcClass = graph.outputPeer[output] >= 0 ? classOf(channel) : 0;
    const { waitCycles } = firmware;
    visits.push({
      router,
      input,
      output,
      vcClass,
      instructions,
      waitCycles,
      address,
      askedPort,
      steps,
      header: trace ? namedHeader(image, header) : undefined,
    });
    for (let at = 0; at < headers; at++) header[at] = decision[record + CANDIDATE.header + at];
    input = graph.outputPeer[output];
  }
  return { visits };
}

/** Chooses one of the source's links, preferring those that lead to a working router. */
function chosenLink(
  { outages, topology: { graph } }: Firmware,
  source: number,
  choose: WalkOptions["choose"],
): number {
  const [first, end] = [graph.firstInjection[source], graph.firstInjection[source + 1]];
  if (end - first === 1) return graph.injections[first];
  const links = graph.injections
    .subarray(first, end)
    .filter((input) => !outages?.routers[graph.inputRouter[input]]);
  return links.length > 0 ? links[choose(links.length)] : graph.injections[first];
}

function chosenRecord(firmware: Firmware, router: number, choose: WalkOptions["choose"]): number {
  const { decision, image } = firmware;
  const { graph } = firmware.topology;
  const all = firmware.candidateRecords();
  const preferred = all.filter((record) => {
    const channel = decision[record + CANDIDATE.channel];
    return (
      graph.outputPeer[graph.firstOutput[router] + portOf(channel)] < 0 ||
      !image.escapeClasses.includes(classOf(channel))
    );
  });
  const records = preferred.length > 0 ? preferred : all;
  return records[choose(records.length)];
}
