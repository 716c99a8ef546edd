/**
 * FT(h, a, b), of Shin, Nam and Yang, "Performance Evaluation of Networks with Buffered Switches". A
 * level is divided into groups, one for each subtree. Parent port u of member x of a group leads to
 * member x·b + u of the group above.
 */
import { portRange } from "../cubes/coordinates.js";
import type { TopologyDefinition } from "../definition.js";
import { equalRadices } from "../digits.js";
import { Levels, belowFacts, levelFact } from "./levels.js";

export const generalizedFatTree: TopologyDefinition = {
  id: "generalized-fat-tree",
  family: "multistage and others",
  summary: "A fat tree whose switches have a links down and b up",
  source: "Shin, Nam and Yang, 2007",
  reading: "The wiring is ours. A packet that climbs is offered every link up.",
  example: { h: 3, a: 3, b: 2 },
  parameters: [
    { name: "h", meaning: "Levels", least: 1, default: 3 },
    { name: "a", meaning: "Links down from each router", least: 2, default: 3 },
    { name: "b", meaning: "Links up from each router", least: 1, default: 2 },
  ],
  blueprint({ h, a, b }) {
    const membersAt = (level: number): number => b ** (h - 1 - level);
    const levels = new Levels(h, (level) => a ** level * membersAt(level));
    const locate = (router: number): [level: number, group: number, member: number] => {
      const [level, position] = levels.locate(router);
      return [level, Math.floor(position / membersAt(level)), position % membersAt(level)];
    };
    const pitch = Math.max(1, 0.36 * a);
    const width = pitch * Math.max(a, b) ** (h - 1);
    const drop = Math.max(1.3, width / 7);
    const down = [`0 to ${a - 1}`, "down; on the last level, to the terminals"] as const;
    const up = [portRange(a, b), "up; level 0 has none"] as const;
    return {
      routers: levels.routers,
      terminals: a ** h,
      portsPerRouter: h > 1 ? a + b : a,
      radices: equalRadices(a, h),
      ports: h > 1 ? [down, up] : [down],
      facts: [
        levelFact((router) => locate(router)[0]),
        ...belowFacts((router) => {
          const [level, group] = locate(router);
          return [group, a ** (h - level)];
        }),
      ],
      layout: {
        router(router) {
          const [level, position] = levels.locate(router);
          return [(width * (position + 0.5)) / levels.sizeOf(level), drop * (h - 1 - level)];
        },
        terminal: (terminal) => [(width * (terminal + 0.5)) / a ** h, -Math.max(0.8, pitch / 4)],
      },
      wire(graph) {
        for (let router = 0; router < levels.routers; router++) {
          const [level, group, member] = locate(router);
          for (let port = 0; port < a && level === h - 1; port++)
            graph.attach(a * group + port, [router, port]);
          for (let way = 0; way < b && level > 0; way++) {
            const position = Math.floor(group / a) * membersAt(level - 1) + member * b + way;
            graph.link([router, a + way], [levels.routerAt(level - 1, position), group % a]);
          }
        }
      },
    };
  },
};
