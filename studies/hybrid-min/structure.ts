/** The paper's statements about the graph, and its examples. */
import { route } from "../../commands/route/route.js";
import type { FaultSpec } from "../../experiments/index.js";
import { upTo } from "../../support/index.js";
import { createTopology } from "../../topology/index.js";
import { countPaths } from "../routes.js";
import { type Findings, check, claim, exact, inPaper } from "../study.js";

function* sizeChecks(n: number): Findings {
  const network = `hybrid-min:n=${n}`;
  const { graph, terminals, routers } = createTopology(network);
  const isAsStated = (source: number): boolean =>
    countPaths(graph, source).every(
      (paths, destination) => paths === (destination >> 1 === source >> 1 ? 1 : 2),
    );
  const origin = inPaper("the paper's definition");
  yield exact(`${terminals} terminals: switches`, 2 * terminals - 3, routers, origin);
  yield check(`${terminals} terminals: stages on the long route`, {
    expected: 2 * n - 1,
    measured: route({ network }, 0, 0).path.length,
    origin,
  });
  yield check(`${terminals} terminals: sources with one path to 2 memories, and two to the rest`, {
    expected: terminals,
    measured: upTo(terminals).filter(isAsStated).length,
    origin,
  });
}

function* exampleChecks(): Findings {
  const network = "hybrid-min:n=4";
  const { graph } = createTopology(network);
  // Stage 1 begins at router 8, and stage 6 at router 21.
  const [up, down] = [0, 1].map(
    (port) => graph.inputRouter[graph.outputPeer[graph.firstOutput[0b011] + port]],
  );
  const tag = (faults: FaultSpec[]): string =>
    route({ network, faults }, 10, 8)
      .path.map(({ port }) => port)
      .join("");
  const origin = inPaper("the example of Figure 4");
  yield claim(
    "Switch 011 of stage 0 leads to 01 of stage 1 and 010 of stage 6",
    up === 8 + 0b01 && down === 21 + 0b010,
    origin,
  );
  yield claim("From 10 to 8, the ports taken are 10", tag([]) === "10", origin);
  yield claim(
    "With that shortcut failed, they are 0001000",
    tag([{ router: 10 >> 1, port: 1 }]) === "0001000",
    origin,
  );
}

export function* structureChecks(): Findings {
  for (const n of [2, 4, 8]) yield* sizeChecks(n);
  yield* exampleChecks();
}
