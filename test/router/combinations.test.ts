/** The published designs' options, in random combinations. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { prepare } from "../../experiments/index.js";
import { InputError } from "../../index.js";
import { arbiters, common, merged, oneOf, pipelined, scheduled, slotted } from "./designs.js";
import { fates, rowsFor } from "./fates.js";

/** Each has at least 9 terminals, and firmware that is proven. */
const networks = oneOf(
  { network: "torus:k=3" },
  { network: "mesh:k=3", program: "mesh-adaptive" },
  { network: "mesh:k=3", program: "mesh-economical" },
  { network: "fat-tree:k=3,n=2", program: "fat-tree-turnaround" },
  { network: "fat-tree:k=4,n=2", twins: "crossed", twinClasses: 2 },
  { network: "multibutterfly:n=4" },
  { network: "omega:k=3,n=2" },
);

function isAccepted(experiment) {
  try {
    return Boolean(prepare(experiment, {}));
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

test.each([
  ["pipelined", fc.oneof(pipelined, scheduled)],
  ["slotted", slotted],
])("fuzz: on the %s core, no combination loses or duplicates a flit", (_, core) => {
  const last = { cycle: 6, source: 0, destination: 1, flits: 1 };
  fc.assert(
    fc.property(merged(networks, common, arbiters, core), rowsFor(9, 4), (settings, first) => {
      const rows = [...first, last];
      const experiment = { ...settings, traffic: { packets: rows } };
      fc.pre(isAccepted(experiment));
      const found = fates(experiment);
      const { graph, core } = found.simulation.network;
      expect(found.simulation.measurement().status).toBe("ok");
      expect(found.filter((latency) => latency > 0)).toHaveLength(rows.length);
      const delivered = new Array(graph.terminals).fill(0);
      graph.outputPeer.forEach((peer, output) => {
        if (peer < -1) delivered[-2 - peer] += core.flitsSent[output];
      });
      const sent = new Array(graph.terminals).fill(0);
      for (const { destination, flits } of rows) sent[destination] += flits;
      expect(delivered).toEqual(sent);
      expect(core.inspector.holding(() => true).filter(({ flits }) => flits > 0)).toEqual([]);
    }),
    { numRuns: Math.ceil((fc.readConfigureGlobal().numRuns ?? 200) / 4), maxSkipsPerRun: 3 },
  );
});
