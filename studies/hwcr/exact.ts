/** The checks that have exact answers: routes, unloaded latency, and HWCR with nowhere to park. */
import type { Progress } from "../../analysis/index.js";
import { verify } from "../../commands/verify/verify.js";
import type { ExperimentInput } from "../../experiments/index.js";
import { type Firmware, type Visit, walk } from "../../network/index.js";
import type { Lab } from "../lab.js";
import { loadFirmware } from "../routes.js";
import { type Check, type Findings, byReference, check, claim, inPaper } from "../study.js";
import { MODES, PACKET_FLITS, buildExperiment, networkOf, turningStage } from "./modes.js";

/** Every route that the firmware offers. Each is found by a list of choices, with the first candidate from there on. */
function walkRoutes(
  firmware: Firmware,
  source: number,
  destination: number,
  choices: readonly number[] = [],
): Visit[][] {
  const counts: number[] = [];
  const { visits } = walk(firmware, source, destination, {
    choose: (candidates) => choices[counts.push(candidates) - 1] ?? 0,
  });
  if (counts.length === choices.length) return [visits];
  return Array.from({ length: counts[choices.length] }, (_, choice) =>
    walkRoutes(firmware, source, destination, [...choices, choice]),
  ).flat();
}

export function* routeChecks(lab: Lab, stages: number, k: number): Findings {
  const network = lab.keep(`network-k${k}-n${stages}`, networkOf(stages, k));
  const firmware = loadFirmware(network);
  const { terminals } = firmware.topology;
  let right = 0;
  for (let source = 0; source < terminals; source++)
    for (let destination = 0; destination < terminals; destination++) {
      const turn = turningStage(source, destination, k);
      const routes = walkRoutes(firmware, source, destination);
      const distinct = new Set(routes.map((route) => route.map(({ router }) => router).join()));
      right += Number(
        distinct.size === k ** turn && routes.every(({ length }) => length === 2 * turn + 1),
      );
    }
  const { undelivered, deadlockFree } = verify(network);
  const size = `k = ${k}, N = ${terminals}`;
  yield check(`${size}: pairs with k^t routes of 2t + 1 switches`, {
    expected: terminals ** 2,
    measured: right,
    origin: inPaper("the formula for redundant paths"),
  });
  yield claim(
    `${size}: every pair is delivered, with no deadlock in one class`,
    undelivered === 0 && deadlockFree === true && firmware.image.classes === 1,
    inPaper("section II"),
  );
}

export function* exampleChecks(): Findings {
  const firmware = loadFirmware(networkOf(3));
  const { graph } = firmware.topology;
  const routes = (from: string, to: string): Visit[][] =>
    walkRoutes(firmware, parseInt(from, 2), parseInt(to, 2));
  // Each level has four routers, from the top stage down.
  const stageOf = ({ router }: Visit): number => 2 - Math.floor(router / 4);
  const portOf = ({ router, output }: Visit): number => output - graph.firstOutput[router];
  const descent = (route: Visit[]): Visit[] => route.slice(route.length >> 1);
  const linksDown = (from: string, to: string): number[] =>
    routes(from, to).flatMap((route) => descent(route).map(({ output }) => output));
  const turn = (from: string, to: string, stage: number, count: number): Check[] => [
    check(`${from} to ${to}: the stage at which it turns`, {
      expected: stage,
      measured: Math.max(...routes(from, to).flat().map(stageOf)),
      origin: inPaper("the paper's example"),
    }),
    check(`${from} to ${to}: routes`, {
      expected: count,
      measured: routes(from, to).length,
      origin: inPaper("the paper's example"),
    }),
  ];
  yield* turn("011", "111", 2, 4);
  yield* turn("001", "010", 1, 2);
  yield claim(
    "000 to 101 descends by ports 1, 0, 1",
    routes("000", "101").every((route) => descent(route).map(portOf).join() === "1,0,1"),
    inPaper("the paper's example"),
  );
  yield claim(
    "001 to 110 and 011 to 111 can meet on a link down",
    linksDown("001", "110").some((link) => linksDown("011", "111").includes(link)),
    inPaper("Figure 6"),
  );
}

/** All sources are alike, so one sends to each terminal in turn. */
export function* unloadedChecks(lab: Lab): Findings {
  const packets = Array.from({ length: 256 }, (_, destination) => ({
    cycle: 2 * PACKET_FLITS * destination,
    source: 0,
    destination,
  }));
  for (const mode of MODES) {
    const { details, meanLatency } = yield* lab.run(
      `unloaded-${mode.toLowerCase()}`,
      { ...buildExperiment(mode, 8), traffic: { packets } },
      { details: true },
    );
    const right = details?.terminals?.latency.filter(
      (latency, destination) => latency === 2 * turningStage(0, destination) + PACKET_FLITS,
    );
    yield check(`${mode}, unloaded: destinations reached in 2t + 20 cycles`, {
      expected: packets.length,
      measured: right?.length ?? 0,
      origin: byReference("closed form"),
    });
    yield check(`${mode}, unloaded: mean latency`, {
      expected: 32.02,
      measured: meanLatency,
      tolerance: 0.005,
      origin: byReference("closed form"),
    });
  }
}

export function* noParkingCheck(lab: Lab): Findings {
  const busy = { load: 0.4, warmup: 0, cycles: 2000 };
  function* measureHops(name: string, experiment: ExperimentInput): Generator<Progress, string[]> {
    const rows: string[] = [];
    const hops = { write: (row: object) => void rows.push(JSON.stringify(row)) };
    yield* lab.run(name, { ...experiment, ...busy }, { hops });
    return rows;
  }
  const wormhole = yield* measureHops("wormhole-16", buildExperiment("Wormhole", 4));
  const hybrid = yield* measureHops("no-parking-16", {
    ...buildExperiment("HWCR", 4),
    parkingPackets: 0,
  });
  yield claim(
    `With no room to park, HWCR makes wormhole's ${wormhole.length} hops, each in the same cycle`,
    wormhole.length > 0 && wormhole.join() === hybrid.join(),
    byReference("definition"),
  );
}
