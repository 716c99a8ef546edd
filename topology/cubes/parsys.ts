/**
 * The network of Žagar and Brajak, "Interconnection Network Analysis and Logic Design": a hypercube with a processor
 * and a memory module at each router. Ports are numbered in the order in which its arbiter serves them.
 */
import type { TopologyDefinition } from "../definition.js";
import { equalRadices } from "../digits.js";
import { fixedFact, functionFact } from "../facts.js";
import { cubePlacement } from "../layouts.js";
import { equalRoles } from "../roles.js";
import { alongFact, portRange } from "./coordinates.js";

const PROCESSOR_PORT = 0;
/** The drawing is enlarged by this, so that the terminals fit between the links. */
const SPREAD = 1.6;

export const parsys: TopologyDefinition = {
  id: "parsys",
  family: "cubes and meshes",
  summary: "A hypercube with a processor and a memory module at each router",
  source: "Žagar and Brajak, 1989",
  reading:
    "Router r has processor r, and the memory that is terminal 2^n + r. Replies have a class of their own; parsys-shared has the paper's one class, and can deadlock on the slotted core.",
  example: { n: 3 },
  parameters: [{ name: "n", meaning: "Dimensions", least: 1, default: 6 }],
  blueprint({ n }) {
    const routers = 2 ** n;
    const terminals = 2 * routers;
    const memoryPort = n + 1;
    const corner = cubePlacement(equalRadices(2, n));
    const place = (router: number, right = 0, up = 0): [number, number] => {
      const [x, y] = corner(router);
      return [SPREAD * x + right, SPREAD * y + up];
    };
    return {
      routers,
      terminals,
      portsPerRouter: n + 2,
      roles: equalRoles(routers),
      radices: equalRadices(2, n + 1),
      facts: [
        alongFact(n, "The port that flips bit i"),
        fixedFact("processor_port", "The port of a router's processor", PROCESSOR_PORT),
        fixedFact("memory_port", "The port of a router's memory", memoryPort),
        functionFact("node", { terminal: terminals }, "A terminal's router", (at) => at % routers),
        functionFact(
          "is_memory",
          { terminal: terminals },
          "1 for a memory, and 0 for a processor",
          (at) => Number(at >= routers),
        ),
      ],
      ports: [
        [PROCESSOR_PORT, "the processor"],
        [portRange(1, n), "port i + 1 flips bit i of the router's number"],
        [memoryPort, "the memory"],
      ],
      layout: {
        router: (router) => place(router),
        terminal: (terminal) =>
          terminal < routers
            ? place(terminal, -0.55, 0.55)
            : place(terminal - routers, 0.55, -0.55),
      },
      wire(graph) {
        for (let router = 0; router < routers; router++) {
          graph.attach(router, [router, PROCESSOR_PORT]);
          graph.attach(routers + router, [router, memoryPort]);
          for (let i = 0; i < n; i++) graph.channel([router, i + 1], [router ^ (1 << i), i + 1]);
        }
      },
    };
  },
};
