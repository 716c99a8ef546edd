/** Jammed switches of a baseline network, named from the packets that they misdeliver. */
import { diagnoseLog, testPackets } from "../../commands/diagnose/diagnose.js";
import { JAM_POSITIONS } from "../../network/index.js";
import { Arena, RandomStreams, upTo } from "../../support/index.js";
import type { Lab } from "../lab.js";
import { type Findings, type Study, byReference, check } from "../study.js";
import { type Jam, allJams, allPairs, misdelivered, networkOf, sent } from "./bench.js";
import { example } from "./example.js";

const RANDOM_SETS = 40;

function* damage(lab: Lab, m: number): Findings {
  const terminals = 2 ** m;
  for (const [name, what, pairs, strays] of [
    ["all-pairs", "pairs", allPairs(m), terminals],
    ["two-rounds", "test packets", testPackets({ network: networkOf(m) }), 2],
  ] as const) {
    let measured = 0;
    for (const jam of allJams(m)) {
      const records = yield* sent(lab, `${name}-${terminals}-single`, { m, faults: [jam] }, pairs);
      if (misdelivered(records).length === strays) measured++;
    }
    yield check(
      `N = ${terminals}: single jams that misdeliver just ${strays} of the ${pairs.length} ${what}`,
      {
        expected: m * terminals,
        measured,
        origin: byReference("closed form"),
      },
    );
  }
}

/** The diagnoser has only the healthy network and the records. */
function* recovery(
  lab: Lab,
  m: number,
  kind: string,
  expected: number,
  sets: readonly (readonly Jam[])[],
): Findings {
  const network = networkOf(m);
  const probes = testPackets({ network });
  let measured = 0;
  for (const faults of sets) {
    const records = yield* sent(lab, `two-rounds-${2 ** m}-${kind}`, { m, faults }, probes);
    const { verdict, found } = diagnoseLog({ network }, records);
    if (verdict === "located" && JSON.stringify(found) === JSON.stringify(faults)) measured++;
  }
  yield check(`N = ${2 ** m}: ${kind} faults named with nothing missing or extra`, {
    expected,
    measured,
    origin: byReference("the injected faults"),
  });
}

function doubles(m: number): Jam[][] {
  return allJams(m).flatMap((one, _, all) =>
    all.filter(({ router }) => router > one.router).map((other) => [one, other]),
  );
}

/** Their sizes go evenly from one switch to all. */
function randomSets(m: number): Jam[][] {
  const random = new RandomStreams(new Arena(), m, "selection", 1);
  const switches = m * 2 ** (m - 1);
  return Array.from({ length: RANDOM_SETS }, (_, at) => {
    const routers = upTo(switches);
    const size = 1 + Math.round((at * (switches - 1)) / (RANDOM_SETS - 1));
    while (routers.length > size) routers.splice(random.below(0, routers.length), 1);
    return routers.map((router) => ({ router, stuck: JAM_POSITIONS[random.below(0, 2)] }));
  });
}

export const stuckAtDiagnosis: Study = {
  name: "stuck-at-diagnosis",
  summary: "Jammed switches, named from the packets that they misdeliver",
  source:
    'Kim and Cho, "Efficient Fault Diagnosis of Stuck-at-Faults in Multistage Interconnection Networks"',
  *run(lab) {
    yield* example(lab);
    for (const m of [3, 4]) yield* damage(lab, m);
    for (const m of [3, 4, 5]) {
      const singles = allJams(m).map((jam) => [jam]);
      yield* recovery(lab, m, "single", m * 2 ** m, singles);
    }
    yield* recovery(lab, 3, "double", 264, doubles(3));
    yield* recovery(lab, 4, "double", 1984, doubles(4));
    for (const m of [3, 4, 5]) yield* recovery(lab, m, "random", RANDOM_SETS, randomSets(m));
  },
};
