/** Where packets wait for an output: on the way up, which adaptive routing should never do, or on the way down. */
import type { Progress } from "../../analysis/index.js";
import type { HopRow } from "../../network/index.js";
import { LIMITS, toDigits } from "../../support/index.js";
import { createTopology } from "../../topology/index.js";
import type { Lab } from "../lab.js";
import { type Findings, byReference, check, inPaper } from "../study.js";
import { type Case, type Method, buildExperiment, nameRun, permutation } from "./cases.js";

interface Waits {
  /** Hops. */
  readonly upward: number;
  /** Shares of the packets. */
  readonly goingUp: number;
  readonly anywhere: number;
}

const FULL_BUFFER =
  "A port up is idle, but the next switch's central buffer is full, so its input has no room and the port is not granted. With a buffer that never fills, no packet waits.";

const SHARED_WAY_DOWN =
  "With our numbering of terminals, three switches send to each switch, and cannot see which links down the others have chosen. When each switch's terminals all send to one switch, no adaptive packet waits, so the paper's lost figure may number them otherwise.";

function* waitsIn(
  lab: Lab,
  each: Case,
  method: Method,
  load: number,
  centralFlits?: number,
): Generator<Progress, Waits> {
  const { routers } = createTopology(`bmin:size=${each.size}`);
  const firstMirrored = each.size === 32 || each.size === 128 ? routers / 2 : routers;
  const [all, goingUp, anywhere] = [new Set<number>(), new Set<number>(), new Set<number>()];
  let upward = 0;
  const write = ({ packet, router, output, cycle, routed }: HopRow): void => {
    all.add(packet);
    if (cycle === routed) return;
    anywhere.add(packet);
    if (output >= 4 !== router < firstMirrored) return;
    goingUp.add(packet);
    upward++;
  };
  const name = `waits-${nameRun(each, method, load)}${centralFlits ? "-roomy" : ""}`;
  const experiment = {
    ...buildExperiment(each, method, load),
    ...(centralFlits && { centralFlits }),
  };
  yield* lab.run(name, experiment, { hops: { write } });
  return { upward, goingUp: goingUp.size / all.size, anywhere: anywhere.size / all.size };
}

export function* waitingFindings(lab: Lab): Findings {
  const cases: [Case, number][] = [
    [permutation(16, "transpose"), 0.5],
    ...[16, 32, 64, 128].map((size): [Case, number] => [
      { size, pattern: "uniform", bytes: 500, cycles: 2000 },
      1,
    ]),
  ];
  const rows: (string | number)[][] = [];
  for (const [each, load] of cases) {
    const adaptive = yield* waitsIn(lab, each, "adaptive", load);
    const oblivious = yield* waitsIn(lab, each, "4-route", load);
    const name = `${each.size} terminals, ${each.pattern}, load ${load}`;
    yield check(`${name}: adaptive waits for a port up`, {
      expected: 0,
      measured: adaptive.upward,
      origin: inPaper("Sections 3.1 and 3.2"),
      cause: FULL_BUFFER,
    });
    if (load === 1) {
      const { upward } = yield* waitsIn(lab, each, "adaptive", load, LIMITS.flits);
      yield check(`${name}: the same, if no buffer fills`, {
        expected: 0,
        measured: upward,
        origin: byReference("as many ports up as inputs that want them"),
      });
    } else
      yield check(`${name}: adaptive packets that wait anywhere (%)`, {
        expected: 0,
        measured: 100 * adaptive.anywhere,
        origin: inPaper("Section 3.1"),
        cause: SHARED_WAY_DOWN,
      });
    const shares = [adaptive, oblivious].flatMap(({ goingUp, anywhere }) => [goingUp, anywhere]);
    rows.push([name, ...shares.map((share) => toDigits(100 * share, 2))]);
  }
  yield {
    title: "Packets that wait for an output, in percent",
    columns: ["Case", "Adaptive, going up", "Anywhere", "4-route, going up", "Anywhere"],
    rows,
    notes: [],
  };
}
