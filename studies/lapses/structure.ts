/** What needs no run: the tables' sizes and proofs, and the patterns' routes. */
import { distance } from "../../commands/distance.js";
import { tables } from "../../commands/tables.js";
import type { VerifyResult } from "../../commands/verify/verify-result.js";
import { verify } from "../../commands/verify/verify.js";
import { toDigits } from "../../support/index.js";
import type { Lab } from "../lab.js";
import { type Findings, byReference, check, claim, exact, inPaper } from "../study.js";
import { FULL_LOAD, NETWORK, trafficFields } from "./router.js";

const PROGRAMS = [
  ["mesh-full-table", "full", 256],
  ["mesh-economical", "economical", 9],
  ["mesh-meta-rows", "meta-rows", 32],
  ["mesh-meta-blocks", "meta-blocks", 32],
] as const;

const MEAN_HOPS = [
  ["uniform", 10.667],
  ["transpose", 11.333],
  ["bit-reverse", 11.333],
  ["shuffle", 8.063],
] as const;

export function* routeChecks(): Findings {
  const transposed = verify({ network: NETWORK, traffic: "transpose" });
  for (const [pattern, expected] of MEAN_HOPS)
    yield check(`Mean hops of ${pattern} traffic`, {
      expected,
      measured: (distance({ network: NETWORK, ...trafficFields(pattern) }).meanRouters ?? NaN) - 1,
      tolerance: 0.0005,
      origin: byReference("closed form"),
    });
  yield check("Load at which transpose fills a link in dimension order", {
    expected: 4 / 15,
    measured: (transposed.throughput?.channelBound ?? NaN) / FULL_LOAD,
    tolerance: 1e-9,
    origin: byReference("15 flows on one link"),
  });
}

/** `NaN` unless one such table serves each router. */
function countEntries(network: string, program: string, scheme: string): number {
  const table = tables({ network, program }).tables.find(({ name }) => name === scheme);
  return table?.serves === "router" ? table.entries : NaN;
}

export function* storage(lab: Lab): Findings {
  const proofOf = (program: string, sameAs?: string): VerifyResult =>
    verify(lab.keep(program, { network: NETWORK, program }), { sameAs });
  const proofs = PROGRAMS.map(([program], at) =>
    proofOf(program, at === 0 ? "mesh-economical" : undefined),
  );
  const entries = PROGRAMS.map(([program, scheme]) => countEntries(NETWORK, program, scheme));
  for (const [at, [, scheme, expected]] of PROGRAMS.entries())
    yield exact(`Entries of the ${scheme} table`, expected, entries[at], inPaper("Table 5"));
  yield check("Entries of the economical table in three dimensions", {
    expected: 27,
    measured: countEntries("mesh:k=4,n=3", "mesh-economical", "economical"),
    origin: inPaper("Table 5"),
  });
  yield claim(
    "Full and economical tables offer the same for all 65,536 pairs",
    proofs[0].sameAs?.same === true,
    inPaper("Section 5.2.2"),
  );
  yield claim(
    "Blocks with one escape class have a cycle",
    proofOf("mesh-blocks-one-escape").cycle !== undefined,
    byReference("our finding"),
  );
  yield claim(
    "All four tables are proven, blocks with two escape classes",
    proofs.every(({ passed }) => passed),
    byReference("Duato's condition"),
  );
  const rows = [...proofs, proofOf("mesh-adaptive"), proofOf("mesh-yx")].map(
    ({ program, cost }, at) => [
      program,
      at < entries.length ? String(entries[at]) : "none",
      cost?.registers ?? NaN,
      cost?.words ?? NaN,
      toDigits(cost?.meanInstructions ?? NaN, 3),
    ],
  );
  yield {
    title: "Tables beside firmware that computes the same ports",
    columns: ["Program", "Entries", "Registers", "Words", "Instructions per router"],
    rows,
    notes: [
      "A handler cannot index its registers, so a look-up costs it more than computing does.",
      "The paper's tables are hardware, so the runs give every program one cycle.",
    ],
  };
}
