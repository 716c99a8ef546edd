/** The paths between two terminals, and what is left of them when routers fail. */
import { verify } from "../../commands/verify/verify.js";
import { Arena, RandomStreams, sumBy, upTo } from "../../support/index.js";
import { createTopology } from "../../topology/index.js";
import type { Lab } from "../lab.js";
import { routesOn } from "../routes.js";
import { type Findings, type StudySeries, byReference, check, inPaper } from "../study.js";
import { NETWORKS } from "./acceptance.js";

const ORIGIN = byReference("construction");

/** That the firmware can give, for each pair. */
export function pathCounts(network: string): number[] {
  const book = routesOn(network, "none");
  return book.terminals.flatMap((source) =>
    book.terminals.map((destination) => {
      const { starts, steps } = book.between(source, destination);
      const from = (state: number): number =>
        state < 0 ? 1 : sumBy(steps[state], ({ next }) => from(next));
      return sumBy(starts, (start) => from(start));
    }),
  );
}

export function* faultChecks(lab: Lab): Findings {
  for (const id of ["multibutterfly", "dilated-butterfly"])
    for (const n of [2, 3]) {
      const network = `${id}:n=${n}`;
      const { routers, terminals } = createTopology(network);
      const cutting = upTo(routers).filter((router) => {
        const experiment = lab.keep(`${id}-${n}-fault`, { network, faults: [{ router }] });
        const { pairs, undelivered } = verify(experiment);
        return pairs < terminals ** 2 || undelivered !== 0;
      });
      yield check(`Pairs with ${2 ** n} paths, ${network}`, {
        expected: terminals ** 2,
        measured: pathCounts(network).filter((paths) => paths === 2 ** n).length,
        origin: ORIGIN,
      });
      yield check(`Routers whose failure cuts off a pair, ${network}`, {
        expected: id === "multibutterfly" ? 0 : routers,
        measured: cutting.length,
        origin: id === "multibutterfly" ? inPaper("Section 2.2.3") : ORIGIN,
      });
    }
}

export function* faultFigure(lab: Lab): Findings {
  const series: StudySeries[] = [];
  for (const { name, network } of NETWORKS) {
    const { routers, params } = createTopology(network);
    const rows = routers / params.n;
    const order = new RandomStreams(new Arena(), 1, "setup", 1).permutation(0, routers - 2 * rows);
    const points: [number, number][] = [];
    for (const failed of [16, 12, 8, 4, 2, 0]) {
      const { droppedFraction } = yield* lab.run(`${name.replace(" ", "-")}-faults`, {
        network,
        queues: "circuit",
        matching: "parallel",
        retryLimit: 15,
        faults: [...order.subarray(0, failed)].map((at) => ({ router: rows + at })),
        load: 0.02,
        warmup: 200,
        cycles: 4000,
      });
      points.unshift([failed, 1 - droppedFraction]);
    }
    series.push({ label: name, kind: "joined runs", points });
  }
  yield {
    name: "faults",
    title: "Messages delivered as inner routers fail",
    x: { label: "Failed routers" },
    y: { label: "Share delivered", range: [0, 1.05] },
    series,
    notes: [
      "64 terminals and one random order of failures, at a load of 0.02, with up to 15 retries.",
    ],
  };
}
