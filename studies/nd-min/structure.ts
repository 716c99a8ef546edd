/** What can be shown exactly: the paper's example, the detour, locality, and the verifier's verdicts. */
import { route } from "../../commands/route/route.js";
import type { VerifyResult } from "../../commands/verify/verify-result.js";
import { verify } from "../../commands/verify/verify.js";
import type { Lab } from "../lab.js";
import { firstRoute, loadFirmware } from "../routes.js";
import { type Check, type Findings, byReference, check, claim, exact, inPaper } from "../study.js";
import { PROGRAM, nameOf, networkOf, rowsOf } from "./shapes.js";

const SMALL_SHAPES = [
  [4, 4],
  [8, 4],
  [2, 8, 2],
  [4, 4, 2],
];

/** From (00, 10) to (10, 11). Port 0 is parallel, and port j + 1 is cross link j. */
export function* exampleChecks(lab: Lab): Findings {
  const portsOf = (program: string): number[] =>
    route(
      lab.keep(`example-${program}`, { network: networkOf([4, 4]), program }),
      0b10_00,
      0b11_10,
    ).path.map(({ port }) => port);
  const [planar, free] = [portsOf(PROGRAM.planar), portsOf(PROGRAM.free)];
  const origin = inPaper("the paper's example");
  yield exact("The example's passes under planar routing", 2, planar.length / 3, origin);
  yield exact("Its passes under dimension-free routing", 1, free.length / 3, origin);
  yield claim(
    "That pass takes cross link 1 and then cross link 0",
    free[0] === 2 && free[1] === 1,
    origin,
  );
}

/** Each element of an inner stage in turn, under both forms of the detour. */
export function* detourChecks(lab: Lab, radices: readonly number[]): Findings {
  const [network, rows] = [networkOf(radices), rowsOf(radices)];
  const end = rows * Math.log2(Math.max(...radices));
  let [lost, unproven] = [0, 0];
  for (let router = rows; router < end; router++) {
    const proveProgram = (program: string): VerifyResult =>
      verify(
        lab.keep(`fault-${nameOf(radices)}-${program}`, { network, program, faults: [{ router }] }),
      );
    lost += proveProgram(PROGRAM.detour).undelivered ?? NaN;
    const safe = proveProgram(`${PROGRAM.detour}-vc`);
    unproven += Number(safe.undelivered !== 0 || safe.deadlockFree !== true);
  }
  const name = `${nameOf(radices)}, with each of ${end - rows} inner elements dead`;
  yield exact(`${name}: pairs that the detour loses`, 0, lost, inPaper("the paper's claim"));
  yield check(`${name}: failed proofs of its safe form`, {
    expected: 0,
    measured: unproven,
    origin: byReference("a class for each pass"),
  });
}

/** The smallest aligned block that holds both ends is the test, since every other one holds that. */
export function blockCheck(radices: readonly number[]): Check {
  const rows = rowsOf(radices);
  let strays = 0;
  for (const program of Object.values(PROGRAM)) {
    const firmware = loadFirmware({ network: networkOf(radices), program });
    for (let source = 0; source < rows; source++)
      for (let destination = 0; destination < rows; destination++) {
        const { visits, fault } = firstRoute(firmware, source, destination);
        const isOutside = (row: number): boolean =>
          radices.some((radix, i) => {
            const stride = rowsOf([1, ...radices.slice(0, i)]);
            const apart = (other: number): number => Math.floor((source ^ other) / stride) % radix;
            return Math.clz32(apart(row)) < Math.clz32(apart(destination));
          });
        strays += Number(
          fault !== undefined || visits.some(({ router }) => isOutside(router % rows)),
        );
      }
  }
  return check(`${nameOf(radices)}: routes that leave an aligned block that holds their ends`, {
    expected: 0,
    measured: strays,
    origin: inPaper("the paper's claim"),
  });
}

function* verdictFindings(lab: Lab): Findings {
  const network = networkOf([4, 4, 4]);
  const proofs = Object.values(PROGRAM)
    .flatMap((program) => [program, `${program}-vc`])
    .map((program) => ({
      ...verify(lab.keep(`verify-${program}`, { network, program }), { witness: true }),
      program,
    }));
  for (const { program, classes, undelivered, deadlockFree } of proofs)
    yield claim(
      `${program} delivers every pair, and ${classes === 1 ? "its channels have a cycle" : "cannot deadlock"}`,
      undelivered === 0 && deadlockFree === classes > 1,
      classes === 1 ? byReference("the loop links") : byReference("a class for each pass"),
    );
  yield {
    title: "The verifier's verdicts, for 4x4x4",
    columns: ["Program", "Classes", "Pairs lost", "Deadlock"],
    rows: proofs.map(({ program, classes, undelivered, deadlockFree, witness }) => [
      program,
      classes,
      undelivered ?? NaN,
      deadlockFree ? "impossible" : witness ? "shown in the simulator" : "not ruled out",
    ]),
    notes: ["The paper has one channel on each link, and does not discuss deadlock."],
  };
}

function* toleranceFindings(lab: Lab): Findings {
  const network = networkOf([4, 4]);
  const cases = [
    ["The 3 elements of stage 1 that terminal 0 can reach", "isolated", [16, 17, 20]],
    ["One element of stage 0", "first-stage", [0]],
    ["One element of the last stage", "last-stage", [32]],
  ] as const;
  const rows = cases.map(([what, name, routers]) => {
    const faults = routers.map((router) => ({ router }));
    const { pairs, undelivered } = verify(
      lab.keep(`fault-${name}`, { network, program: PROGRAM.detour, faults }),
    );
    return [what, pairs, undelivered ?? NaN] as const;
  });
  const cause =
    "The paper's count of 2n − 1 faults is not of the worst case. Three dead elements can surround a processor, and an element at either end also carries the routes that loop through it.";
  for (const [what, , measured] of rows)
    yield check(`4x4: pairs lost with ${what.toLowerCase()} dead`, {
      expected: 0,
      measured,
      origin: inPaper("section 4.2"),
      cause,
    });
  yield {
    title: "Faults that the detour does not survive, for 4x4",
    columns: ["Dead", "Pairs of working terminals", "Lost"],
    rows,
    notes: [
      "An element at either end takes its own terminal with it, whose pairs are not counted.",
    ],
  };
}

export function* structureFindings(lab: Lab): Findings {
  yield* exampleChecks(lab);
  for (const radices of SMALL_SHAPES) yield* detourChecks(lab, radices);
  yield* SMALL_SHAPES.map(blockCheck);
  yield* verdictFindings(lab);
  yield* toleranceFindings(lab);
}
