/** The elements that the firmware's routes visit, with and without a fault. */
import { distance } from "../../commands/distance.js";
import { toDecimals } from "../../support/index.js";
import type { Lab } from "../lab.js";
import { type Findings, byReference, check, inPaper, printedTo } from "../study.js";
import { PROGRAM, SHAPES, isSquare, nameOf, networkOf, rowsOf } from "./shapes.js";

const LOST_BIT =
  "Each of the paper's dimension-free figures for a shape that is not square is what the shape gives with its short dimensions halved, which suggests a lost bit of the tag.";
const DETOUR_COST =
  "The cause is not known. The paper's figures are at most 0.02 above those with no fault, which is less than one more pass for each route that meets the fault would add.";
const ENUMERATED = { tolerance: 0.0001, origin: byReference("enumeration of every pair") };

/** A route's length depends only on the XOR of its ends, so the routes to one terminal stand for all. */
export function meanDistance(
  lab: Lab,
  radices: readonly number[],
  routing: "planar" | "free",
): number {
  const experiment = lab.keep(`distance-${nameOf(radices)}-${routing}`, {
    network: networkOf(radices),
    program: PROGRAM[routing],
    traffic: { pattern: "hot-spot", fraction: 1 },
  });
  return distance(experiment).meanRouters ?? NaN;
}

/** Not a number unless every pair is delivered. */
function detouredDistance(lab: Lab, radices: readonly number[]): number {
  const { meanRouters, undeliveredShare } = distance(
    lab.keep(`distance-${nameOf(radices)}-fault`, {
      network: networkOf(radices),
      program: PROGRAM.detour,
      faults: [{ router: rowsOf(radices) }],
    }),
  );
  return undeliveredShare === 0 ? (meanRouters ?? NaN) : NaN;
}

function shortHalved(radices: readonly number[]): number[] {
  return radices
    .map((radix) => (radix < radices[0] ? radix / 2 : radix))
    .filter((radix) => radix > 1);
}

export function* distanceFindings(lab: Lab): Findings {
  const rows: (string | number)[][] = [];
  for (const { radices, ...known } of SHAPES) {
    yield { stage: "following routes", done: rows.length, total: SHAPES.length };
    const name = nameOf(radices);
    const [planar, free] = [
      meanDistance(lab, radices, "planar"),
      meanDistance(lab, radices, "free"),
    ];
    const printed = { tolerance: printedTo(2), origin: inPaper("Table 1") };
    yield check(`${name}: planar distance`, {
      expected: known.planar,
      measured: planar,
      ...printed,
    });
    yield check(`${name}: dimension-free distance`, {
      expected: known.free[0],
      measured: free,
      ...printed,
      cause: isSquare(radices) ? undefined : LOST_BIT,
    });
    if (!isSquare(radices))
      yield check(`${name}: dimension-free distance, enumerated`, {
        expected: known.free[1],
        measured: free,
        ...ENUMERATED,
      });
    const [faultInPaper, expected] = known.fault;
    let fault = "not run";
    if (expected !== undefined) {
      const measured = detouredDistance(lab, radices);
      yield check(`${name}: distance with a dead element`, {
        expected: faultInPaper,
        measured,
        tolerance: printedTo(2),
        origin: inPaper("Table 2"),
        cause: DETOUR_COST,
      });
      yield check(`${name}: distance with a dead element, enumerated`, {
        expected,
        measured,
        ...ENUMERATED,
      });
      fault = measured.toFixed(4);
    }
    const halved = isSquare(radices)
      ? ""
      : meanDistance(lab, shortHalved(radices), "free").toFixed(4);
    rows.push([
      name,
      toDecimals(planar, 4),
      known.planar,
      toDecimals(free, 4),
      known.free[0],
      halved,
      fault,
      faultInPaper,
    ]);
  }
  yield {
    title: "Mean elements visited",
    columns: ["Shape", "Planar", "paper", "Free", "paper", "halved", "One fault", "paper"],
    rows,
    notes: [
      "Means over the firmware's route for every pair, a terminal and itself included. The fault is a dead element of stage 1.",
      'The column "halved" is the dimension-free distance of the shape with its short dimensions halved.',
    ],
  };
}
