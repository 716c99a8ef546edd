/** The flattened butterfly: each router has a link to every other that differs from it in one digit. */
import { InputError, LIMITS, checkLimit, sumBy, upTo } from "../../support/index.js";
import { portRange } from "../cubes/coordinates.js";
import { MOST_DIMENSIONS, type TopologyDefinition } from "../definition.js";
import { digitOf, withDigit } from "../digits.js";
import { fixedFact } from "../facts.js";
import { FAMILY, NOC_LATENCY, checkAtMost, linkTo } from "./family.js";
import { FloorPlan } from "./floor-plan.js";

/** How many terminals lie between the middle of a block's side and the one at this place along it. */
function terminalsPassed(place: number, side: number): number {
  return Math.max(0, Math.ceil(Math.abs(place - (side - 1) / 2)) - 1);
}

export const flatfly: TopologyDefinition = {
  id: "flatfly",
  family: FAMILY,
  summary: "The flattened butterfly: a link between every two routers of a line",
  source: "Kim, Balfour and Dally, 2007",
  reading:
    "Routers lie in rows on a chip, each amid a block of terminals. A link takes a cycle for each terminal's width that it covers.",
  example: { k: 4 },
  parameters: [
    { name: "k", meaning: "Routers along each dimension", least: 2, default: 4 },
    { name: "n", meaning: "Dimensions", least: 1, default: 2 },
    { name: "xr", meaning: "Width of a router's block of terminals", least: 1, default: 2 },
    { name: "yr", meaning: "Height of that block", least: 1, default: 2 },
    { name: "x", meaning: "Routers in a row of the chip; 0 means k", least: 0, default: 0 },
    NOC_LATENCY,
    {
      name: "sorted_inputs",
      meaning:
        "1 orders a router's inputs by the routers that feed them, as BookSim2 does; 0, as its outputs",
      least: 0,
      default: 0,
    },
  ],
  blueprint({ k, n, xr, yr, x, noc_latency: isTimed, sorted_inputs: isSorted }) {
    const [routers, columns] = [k ** n, x || k];
    checkLimit(routers, LIMITS.routers, "routers in a flatfly");
    checkAtMost("flatfly", NOC_LATENCY.name, isTimed, 1);
    checkAtMost("flatfly", "sorted_inputs", isSorted, 1);
    checkAtMost("flatfly", "x", x, LIMITS.routers);
    if (yr > 1 && routers % columns !== 0) {
      throw new InputError(
        `x of flatfly must divide its ${routers} routers into whole rows, but is ${x}; ${k} would do`,
      );
    }
    const plan = new FloorPlan(routers, columns, xr, yr);
    if (isTimed) {
      const longest =
        xr * (Math.min(columns, routers) - 1) + yr * (Math.ceil(routers / columns) - 1);
      checkLimit(longest, LIMITS.delayCycles, "cycles across a flatfly with noc_latency=1");
    }
    const c = plan.concentration;
    const portTo = (i: number, from: number, to: number): number =>
      c + (k - 1) * i + linkTo(from, to);
    /** The port at which the link from `from` reaches `to`. They differ in digit `i`. */
    const inputPort = (from: number, to: number, i: number): number => {
      const [digit, own] = [digitOf(from, k, i), digitOf(to, k, i)];
      if (!isSorted) return portTo(i, own, digit);
      // Lower routers come first, from the highest dimension down, and then higher ones, from the lowest up.
      const lowerAbove = sumBy(upTo(n), (each) => (each > i ? digitOf(to, k, each) : 0));
      return c + lowerAbove + (digit < own ? digit : (k - 1) * i + digit - 1);
    };
    const portsAlong = (i: number): [string, string] => [
      portRange(c + (k - 1) * i, k - 1),
      `the other routers along dimension ${i}, in order`,
    ];
    return {
      routers,
      terminals: plan.terminals,
      portsPerRouter: c + (k - 1) * n,
      radices: plan.radices,
      facts: [fixedFact("c", "Terminals at each router", c), ...plan.facts(k, n)],
      ports: [
        [portRange(0, c), "the terminals"],
        ...upTo(Math.min(n, MOST_DIMENSIONS)).map(portsAlong),
      ],
      layout: plan.layout(),
      wire(graph) {
        graph.hasUnpairedPorts = isSorted === 1;
        for (let router = 0; router < routers; router++) {
          for (let port = 0; port < c; port++) {
            // BookSim2 numbers a block's ports by rows, but measures their links by columns.
            const length =
              1 + terminalsPassed(port % yr, yr) + terminalsPassed(Math.floor(port / yr), xr);
            graph.attach(plan.terminalAt(router, port), [router, port], isTimed * length);
          }
          for (let i = 0; i < n; i++) {
            const own = digitOf(router, k, i);
            for (let digit = 0; digit < own; digit++) {
              const other = withDigit(router, k, i, digit);
              const latency = isTimed * plan.distance(router, other);
              graph.channel(
                [router, portTo(i, own, digit)],
                [other, inputPort(router, other, i)],
                latency,
              );
              graph.channel(
                [other, portTo(i, digit, own)],
                [router, inputPort(other, router, i)],
                latency,
              );
            }
          }
        }
      },
    };
  },
};
