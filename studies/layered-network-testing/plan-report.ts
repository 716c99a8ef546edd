/** A plan of production tests, to be read. */
import { aligned, counted, grouped, sumBy } from "../../support/index.js";
import type { TestPlan } from "./plan.js";

const MOST_LISTED = 10;
const FAULTS = {
  "stuck-at-0": "Net stuck at 0",
  "stuck-at-1": "Net stuck at 1",
  open: "Open switch",
  short: "Short",
};
const ADJACENCIES = new Map([
  ["neighbours", "each net and the next in its layer; give your layout's with --adjacent"],
  ["layer", "any two nets of a layer"],
  ["all", "any two nets"],
  ["none", "shorts are left out"],
  ["listed", "as listed"],
]);

export function planHeading(plan: TestPlan): string[] {
  const { layers, configurations, degree, adjacency } = plan;
  return [
    `Production tests for ${plan.network}: ${counted(layers.flat().length, "net")} in ${layers.length} layers, and ${counted(plan.switches, "switch", "switches")}`,
    "",
    ...aligned([
      [
        "Adjacent pairs",
        `${grouped(plan.adjacentPairs)}: ${ADJACENCIES.get(adjacency) ?? `from ${adjacency}`}`,
      ],
      [
        "Configurations",
        `${grouped(configurations.length)}: ${degree} for the switches, the fewest possible, and ${grouped(configurations.length - degree)} more for shorts`,
      ],
      ["Vectors", grouped(plan.vectors)],
    ]),
  ];
}

export function planTestLines({ inputs, outputs, configurations }: TestPlan): string[] {
  return [
    "Close the switches along each path, and open all others. A vector has a bit for each pin; x is not read.",
    `Inputs   ${inputs.join(" ")}`,
    `Outputs  ${outputs.join(" ")}`,
    ...configurations.flatMap(({ purpose, paths, vectors }, at) => [
      "",
      `Configuration ${at + 1}, for ${purpose}`,
      ...paths.map(({ nets, code }) => `  ${code}  ${nets.join(" > ")}`),
      ...vectors.map(({ drive, expect }) => `  drive ${drive}  expect ${expect}`),
    ]),
  ];
}

export function planVerdict({ coverage, undetected, falseAlarms, rule }: TestPlan): string[] {
  const total = counted(
    sumBy(coverage, ({ faults }) => faults),
    "fault",
  );
  const rows = coverage.map(({ kind, faults, detected }) => [
    FAULTS[kind],
    grouped(faults),
    grouped(detected),
  ]);
  const missed = undetected
    .slice(0, MOST_LISTED)
    .map(
      ({ kind, nets, untestable }) =>
        `  ${FAULTS[kind]}: ${nets.join(" and ")}${untestable ? ", which no two separate paths pass through" : ""}`,
    );
  const isAvoidable = rule === "paper" && undetected.some(({ untestable }) => !untestable);
  return [
    ...aligned([["Fault", "Injected", "Detected"], ...rows], [1, 2]),
    "",
    ...(falseAlarms > 0
      ? [`failed: a healthy network fails ${counted(falseAlarms, "configuration")}.`]
      : []),
    undetected.length === 0
      ? `ok: a bit-level simulation injected each of ${total} alone, and the tests detected all.`
      : `failed: a bit-level simulation injected each of ${total} alone, and the tests missed ${grouped(undetected.length)}.`,
    ...missed,
    ...(undetected.length > MOST_LISTED ? ["  --json has the rest."] : []),
    ...(isAvoidable
      ? ["The paper's rule counts two nets of one path as tested; --rule strict does not."]
      : []),
  ];
}
