/** What each way of routing carries when every source offers a flit in each cycle. */
import type { Progress } from "../../../analysis/index.js";
import { toDigits } from "../../../support/index.js";
import type { Lab } from "../lab.js";
import { type Check, type Findings, check, claim } from "../study.js";
import {
  type Case,
  LONG_MESSAGES,
  type Method,
  activeShare,
  experimentOf,
  nameOf,
  permutation,
} from "./cases.js";

export function* throughputFindings(lab: Lab): Generator<Progress, Findings> {
  const rows: (string | number)[][] = [];
  function* carried(each: Case, methods: Method[]): Generator<Progress, number[]> {
    const loads: number[] = [];
    for (const method of methods) {
      const { acceptedLoad } = yield* lab.run(
        nameOf(each, method, 1),
        experimentOf(each, method, 1),
      );
      const load = toDigits(acceptedLoad / activeShare(each), 3);
      loads.push(load);
      rows.push([each.size, each.pattern, each.bytes, method, load]);
    }
    return loads;
  }

  const checks: Check[] = [];
  for (const pattern of ["bit-reverse", "transpose"] as const) {
    const [measured] = yield* carried(permutation(16, pattern), ["1-route", "4-route", "adaptive"]);
    checks.push(
      check(`16 terminals, ${pattern}: 1-route saturates at`, {
        expected: 1 / 3,
        measured,
        tolerance: 0.01,
        origin: "three flows share a link",
      }),
    );
  }
  const [free, random, four] = yield* carried(permutation(64, "transpose"), [
    "adaptive",
    "16-route",
    "4-route",
  ]);
  const short: Case = { size: 16, pattern: "uniform", bytes: 500, cycles: 40_000 };
  const [better, worse] = yield* carried(short, ["adaptive", "4-route"]);
  checks.push(
    claim(
      `64 terminals, transpose, overloaded: adaptive ${free} is above 16-route ${random} and 4-route ${four}`,
      free > Math.max(random, four),
      "order in Figure 5",
      "Past saturation, adaptive throughput falls below what it carried before. Equal packets sent back to back probably lock the least-recent choices into a bad pattern: the figure varies widely with the seed, and random selection restores it to that of 16-route.",
    ),
    claim(
      `16 terminals, 500 bytes: adaptive ${better} is above 4-route ${worse}`,
      better > worse,
      "order in Figure 6",
    ),
  );
  for (const each of LONG_MESSAGES) {
    const [adaptive, oblivious] = yield* carried(each, ["adaptive", "4-route"]);
    const gain = toDigits(100 * (adaptive / oblivious - 1), 3);
    checks.push({
      name: `128 terminals, ${each.bytes} bytes: adaptive's gain over 4-route (%)`,
      expected: 25,
      measured: gain,
      tolerance: gain < 25 ? 15 : 20,
      origin: "Figure 8; 10 to 45 is accepted",
      pass: gain >= 10 && gain <= 45,
    });
  }
  const table = {
    title: "Throughput under overload",
    columns: ["Terminals", "Traffic", "Message, bytes", "Routing", "Flits per sender per cycle"],
    rows,
    notes: [
      "On 16 terminals the paper has 4-route saturate before adaptive routing on both permutations. With our wiring both carry nearly all that is offered.",
    ],
  };
  return { checks, tables: [table] };
}
