/**
 * The balanced dragonfly. A group has 2k routers, all linked, and one global link to each other group.
 * Those links are in the order of the groups that they lead to, k of them to a router.
 */
import { LIMITS } from "../../support/index.js";
import { portRange } from "../cubes/coordinates.js";
import type { TopologyDefinition } from "../definition.js";
import { fixedFact, functionFact, routerFact } from "../facts.js";
import type { RouterPort } from "../graph.js";
import type { Layout, Point } from "../layouts.js";
import { FAMILY, checkAtMost, linkTo } from "./family.js";

/** Routers lie round a circle, with a gap after each group, and the terminals outside. */
function circleOfGroups(k: number, groups: number): Layout {
  const size = 2 * k;
  const slots = groups * (size + 1);
  const radius = Math.max(1.6, (slots * Math.max(0.62, 0.3 * k)) / (2 * Math.PI));
  const place = (router: number, aside: number, distance: number): Point => {
    const angle = (2 * Math.PI * (router + Math.floor(router / size) + aside)) / slots;
    return [distance * Math.sin(angle), distance * Math.cos(angle)];
  };
  return {
    router: (router) => place(router, 0, radius),
    terminal: (terminal) =>
      place(Math.floor(terminal / k), ((terminal % k) + 0.5) / k - 0.5, radius + 0.7),
    bow(lower, higher) {
      if (Math.floor(lower / size) !== Math.floor(higher / size)) return undefined;
      return higher - lower === 1 ? 0 : -0.17 * (higher - lower);
    },
  };
}

export const dragonfly: TopologyDefinition = {
  id: "dragonfly",
  family: FAMILY,
  summary: "Groups of fully linked routers, with a link between every two groups",
  source: "Kim, Dally, Scott and Abts, 2008",
  reading:
    "It is BookSim2's `dragonflynew`: 2k² + 1 groups of 2k routers. A latency of 0 leaves it to the experiment.",
  example: { k: 2 },
  parameters: [
    { name: "k", meaning: "Terminals at each router, and global links", least: 1, default: 2 },
    { name: "local_latency", meaning: "Cycles on a link within a group", least: 0, default: 10 },
    { name: "global_latency", meaning: "Cycles on a link between groups", least: 0, default: 100 },
  ],
  blueprint(params) {
    for (const name of ["local_latency", "global_latency"])
      checkAtMost("dragonfly", name, params[name], LIMITS.delayCycles);
    const { k } = params;
    const [size, firstGlobal] = [2 * k, 3 * k - 1];
    const groups = size * k + 1;
    const routers = groups * size;
    const terminal = routers * k;
    const gateway = (from: number, to: number): RouterPort => {
      const link = linkTo(from, to);
      return [from * size + Math.floor(link / k), firstGlobal + (link % k)];
    };
    return {
      routers,
      terminals: terminal,
      portsPerRouter: firstGlobal + k,
      facts: [
        fixedFact("groups", "How many groups there are", groups),
        fixedFact("group_size", "Routers in each group", size),
        fixedFact("first_global", "The first port that leads to another group", firstGlobal),
        routerFact("group", "This router's group", (router) => Math.floor(router / size)),
        routerFact("position", "This router's place in its group, from 0", (at) => at % size),
        functionFact("router_of", { terminal }, "A terminal's router", (at) => Math.floor(at / k)),
        functionFact("port_of", { terminal }, "A terminal's port", (at) => at % k),
      ],
      ports: [
        [portRange(0, k), "the terminals"],
        [portRange(k, size - 1), "the other routers of the group, in order"],
        [
          portRange(firstGlobal, k),
          "other groups; a group's global links are in the order of those that they lead to",
        ],
      ],
      layout: circleOfGroups(k, groups),
      wire(graph) {
        for (let router = 0; router < routers; router++) {
          for (let port = 0; port < k; port++) graph.attach(router * k + port, [router, port]);
          const own = router % size;
          const local = (from: number, to: number): RouterPort => [
            router - own + from,
            k + linkTo(from, to),
          ];
          for (let other = 0; other < own; other++)
            graph.link(local(own, other), local(other, own), params.local_latency);
        }
        for (let group = 0; group < groups; group++) {
          for (let other = 0; other < group; other++)
            graph.link(gateway(group, other), gateway(other, group), params.global_latency);
        }
      },
    };
  },
};
