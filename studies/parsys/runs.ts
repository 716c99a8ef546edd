/** The simulator beside the model: on the model's own ideal network, and on PARSYS, empty and busy. */
import type { Progress } from "../../analysis/index.js";
import type { RunResult } from "../../experiments/index.js";
import { toDigits } from "../../support/index.js";
import type { Lab } from "../lab.js";
import { type Check, type Findings, byReference, check, claim, inPaper } from "../study.js";
import { accessOccupancy } from "./access-occupancy.js";
import { CLOCK_NS, DIMENSIONS, MACHINE, NODES, ONE_WORD, ROUTERS, TWO_WORDS } from "./machine.js";
import { ALL_DELAYS_NS, MEANS, modelled } from "./model.js";

const PACKETS = { label: "Packets in the network" };
const inNetwork = ({ machine }: RunResult): number => machine?.meanInNetwork ?? NaN;

/** One switch whose outputs take all that come, and memories that overlap their accesses. */
function idealRun(lab: Lab, delayNs: number): Generator<Progress, RunResult> {
  const { cycle, read, write, service } = MACHINE;
  const terminals = { processors: `0..${NODES - 1}`, memories: `${NODES}..${2 * NODES - 1}` };
  return lab.run(`ideal-${delayNs}ns`, {
    network: `crossbar:k=${2 * NODES}`,
    queues: "output",
    bufferFlits: NODES,
    routingDelay: delayNs / CLOCK_NS - 1,
    warmup: 1000,
    cycles: 80_000,
    traffic: {
      machine: {
        ...terminals,
        cycle,
        read,
        write,
        staggered: true,
        service: 0,
        replyDelay: service,
      },
    },
  });
}

export function* idealFindings(lab: Lab): Findings {
  const runs: [number, number][] = [];
  for (const [ns] of MEANS) runs.push([ns, inNetwork(yield* idealRun(lab, ns))]);
  const curve = (start: "aligned" | "staggered", figure: "mean" | "peak"): [number, number][] =>
    ALL_DELAYS_NS.map((ns) => [ns, accessOccupancy(modelled(ns, { start }))[figure]]);
  for (const [at, [ns, expected]] of MEANS.entries())
    yield check(`Mean packets in an ideal network, Tn = ${ns} ns`, {
      expected,
      measured: runs[at][1],
      tolerance: 0.03 * expected,
      origin: byReference("closed form"),
    });
  yield {
    name: "occupancy",
    title: "Packets in a network of fixed delay, with 64 processors",
    x: { label: "The network's delay, Tn (ns)" },
    y: PACKETS,
    series: [
      { label: "Peak, aligned", kind: "model", points: curve("aligned", "peak") },
      { label: "Peak, staggered", kind: "model", points: curve("staggered", "peak") },
      { label: "Mean, model", kind: "model", group: "mean", points: curve("aligned", "mean") },
      { label: "Mean, simulated", kind: "runs", group: "mean", points: runs },
    ],
    notes: [
      "A processor's cycle is 125 ns, and a memory's access 100 ns. The peaks are of the expected number, by the paper's sums. Its own plots are lost.",
    ],
  };
}

/** One access from processor 0, over this many links. */
export function* unloadedChecks(lab: Lab, links: number): Findings {
  const lone = (kind: string, read: number): Generator<Progress, RunResult> => {
    const script = { processors: "0", accesses: 1, address: `${2 ** links - 1}` };
    return lab.run(`lone-${kind}-h${links}`, {
      ...ROUTERS,
      traffic: { machine: { ...MACHINE, ...script, read, write: 1 - read } },
    });
  };
  const timed = (name: string, expected: number, cycles = NaN): Check =>
    check(`${name}, h = ${links} (ns)`, {
      expected,
      measured: cycles * CLOCK_NS,
      origin: byReference("hand calculation from the paper's transfer times"),
    });
  const [read, write] = [yield* lone("read", 1), yield* lone("write", 0)];
  yield timed("A lone read", 160 * (links + 1) + 100, read.roundTrip?.mean);
  yield timed("A lone write, to its memory", 140 * (links + 1), write.latency?.mean);
}

const CYCLES_NS = [25, 50, 75, 125, 250, 500];
/** A packet crosses one more router than links, and two in three packets have one word. */
const UNLOADED_NS = (CLOCK_NS * (DIMENSIONS / 2 + 1) * (2 * ONE_WORD + TWO_WORDS)) / 3;

function machineRun(lab: Lab, program: string, cycleNs: number): Generator<Progress, RunResult> {
  return lab.run(`${program}-${cycleNs}ns`, {
    ...ROUTERS,
    program,
    warmup: 2000,
    cycles: program === "parsys" ? 20_000 : 100_000,
    traffic: { machine: { ...MACHINE, cycle: cycleNs / CLOCK_NS } },
  });
}

function predicted(cycleNs: number): number {
  return accessOccupancy(modelled(UNLOADED_NS, { processorCycles: cycleNs / CLOCK_NS }), 0).mean;
}

/** The machine at one speed of its processors, with a class for replies and without. */
type MachineRuns = { readonly ns: number; readonly apart: RunResult; readonly shared: RunResult };

export function* machineRuns(lab: Lab): Generator<Progress, MachineRuns[]> {
  const runs: MachineRuns[] = [];
  for (const ns of CYCLES_NS) {
    const apart = yield* machineRun(lab, "parsys", ns);
    runs.push({ ns, apart, shared: yield* machineRun(lab, "parsys-shared", ns) });
  }
  return runs;
}

export function* machineFindings(runs: readonly MachineRuns[]): Findings {
  const inNs = (cycles = NaN): number => Math.round(cycles * CLOCK_NS);
  yield claim(
    "With a class for replies, no run of the machine deadlocks",
    runs.every(({ apart }) => apart.status !== "deadlocked" && apart.status !== "faulted"),
    byReference("the proof"),
  );
  yield claim(
    "With shared registers, as published, no run of the machine deadlocks",
    runs.every(({ shared }) => shared.status !== "deadlocked"),
    inPaper("an assumption of section 2.2"),
    "Requests and replies cross the dimensions in opposite orders through the same registers, so they can wait for each other. The routing rule is rebuilt from the paper's prose.",
  );
  yield {
    title: "The 64-processor machine, by its processors' cycle",
    columns: [
      "Tcpu (ns)",
      "Packets, model",
      "Packets",
      "Crossing (ns)",
      "Read (ns)",
      "Processors busy",
      "With shared registers",
    ],
    rows: runs.map(({ ns, apart, shared }) => [
      ns,
      toDigits(predicted(ns), 3),
      toDigits(inNetwork(apart), 3),
      inNs(apart.latency?.network),
      inNs(apart.roundTrip?.mean),
      toDigits(apart.machine?.processorUtilisation ?? NaN, 2),
      shared.status === "deadlocked"
        ? `deadlock by ${Math.ceil(inNs(shared.cycles) / 1000)} µs`
        : "no deadlock",
    ]),
    notes: [
      `Replies have their own class, and 100 µs are measured. In the last column they do not, and whether a deadlock comes within the limit of 510 µs is a matter of chance. The model has the empty network's mean crossing, ${UNLOADED_NS} ns, so it leaves out all waiting.`,
      "The paper's seven phases of 20 ns make 140 ns for two words, but its five for one word make 100 ns, where it gives 80. These runs take 80: readFlits and readReplyFlits are 16.",
    ],
  };
  yield {
    name: "machine",
    title: "Packets in the network of PARSYS",
    x: { label: "A processor's cycle, Tcpu (ns)" },
    y: PACKETS,
    series: [
      {
        label: "Model, with no waiting",
        kind: "model",
        points: Array.from({ length: 96 }, (_, at) => 25 + at * CLOCK_NS).map((ns) => [
          ns,
          predicted(ns),
        ]),
      },
      {
        label: "Simulated",
        kind: "runs",
        points: runs.map(({ ns, apart }) => [ns, inNetwork(apart)]),
      },
    ],
    notes: ["Replies have their own class. The paper's processors have a cycle of 125 ns."],
  };
}
