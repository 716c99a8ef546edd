/** What each way of routing carries when every source offers a flit in each cycle. */
import type { Progress } from "../../analysis/index.js";
import { mean, toDigits } from "../../support/index.js";
import type { Lab } from "../lab.js";
import { type Check, type Findings, byReference, check, inPaper } from "../study.js";
import {
  type Case,
  LONG_MESSAGES,
  type Method,
  activeShare,
  buildExperiment,
  nameRun,
  permutation,
} from "./cases.js";

/** One run's gain has a standard deviation of up to 5 points, so two standard errors of the mean of four are 5. */
const [SEEDS, SAMPLING] = [4, 5];

const CAUSES = {
  spareLink:
    "With our numbering of terminals, only three of each switch's four send, over four links up. So both ways of routing carry nearly all that is offered.",
  lockStep:
    "Under overload, equal packets come back to back, and least-recent selection falls into a repeating pattern. Flows then keep their paths, with whatever links they share on the way down. With selection at random or by credits, adaptive routing carries about what 16-route does; why it does not carry more is not known.",
  largeNetwork:
    "The cause is not known. The paper only cites its network of 128 terminals, so the wiring is ours, and it gives one gain for both lengths of message.",
};

const gainOf = (load: number, rival: number): number => toDigits(100 * (load / rival - 1), 3);

function leadCheck(
  name: string,
  rival: Method,
  measured: number,
  place: string,
  cause?: string,
): Check {
  return check(`${name}, overloaded: adaptive's gain over ${rival} (%)`, {
    relation: "above",
    expected: 0,
    measured,
    tolerance: SAMPLING,
    origin: inPaper(place),
    cause,
  });
}

export function* throughputFindings(lab: Lab): Findings {
  const rows: (string | number)[][] = [];
  /** Each is the mean of so many seeds. */
  function* carried(each: Case, methods: Method[], seeds = 1): Generator<Progress, number[]> {
    const loads: number[] = [];
    for (const method of methods) {
      const accepted: number[] = [];
      for (let seed = 1; seed <= seeds; seed++) {
        const experiment = { ...buildExperiment(each, method, 1), seed };
        accepted.push((yield* lab.run(nameRun(each, method, 1), experiment)).acceptedLoad);
      }
      const load = toDigits(mean(accepted) / activeShare(each), 3);
      loads.push(load);
      rows.push([each.size, each.pattern, each.bytes, method, load]);
    }
    return loads;
  }
  for (const pattern of ["bit-reverse", "transpose"] as const) {
    const [one, four, free] = yield* carried(permutation(16, pattern), [
      "1-route",
      "4-route",
      "adaptive",
    ]);
    yield check(`16 terminals, ${pattern}: 1-route saturates at`, {
      expected: 1 / 3,
      measured: one,
      tolerance: 0.01,
      origin: byReference("three flows share a link"),
    });
    yield leadCheck(
      `16 terminals, ${pattern}`,
      "4-route",
      gainOf(free, four),
      "Section 3.1",
      CAUSES.spareLink,
    );
  }
  const rivals = ["16-route", "4-route"] as const;
  const [free, ...fixed] = yield* carried(
    permutation(64, "transpose"),
    ["adaptive", ...rivals],
    SEEDS,
  );
  const short: Case = { size: 16, pattern: "uniform", bytes: 500, cycles: 40_000 };
  const [better, worse] = yield* carried(short, ["adaptive", "4-route"]);
  for (const [at, rival] of rivals.entries())
    yield leadCheck(
      "64 terminals, transpose",
      rival,
      gainOf(free, fixed[at]),
      "the text on Figure 5",
      CAUSES.lockStep,
    );
  yield leadCheck(
    "16 terminals, 500 bytes",
    "4-route",
    gainOf(better, worse),
    "the text on Figure 6",
  );
  for (const each of LONG_MESSAGES) {
    const [adaptive, oblivious] = yield* carried(each, ["adaptive", "4-route"], SEEDS);
    yield check(`128 terminals, ${each.bytes} bytes: adaptive's gain over 4-route (%)`, {
      expected: 25,
      measured: gainOf(adaptive, oblivious),
      tolerance: SAMPLING,
      origin: inPaper("the text on Figure 8"),
      cause: CAUSES.largeNetwork,
    });
  }
  yield {
    title: "Throughput under overload",
    columns: ["Terminals", "Traffic", "Message, bytes", "Routing", "Flits per sender per cycle"],
    rows,
    notes: [`Those of 64 and 128 terminals are means of ${SEEDS} seeds.`],
  };
}
