/**
 * A multistage network of two groups, each with half of the terminals. In a group, one binary tree merges
 * packets towards a root and a second spreads them from it, and a shortcut leads from each merging router
 * to its mirror image. Only the auxiliary links between the groups are two-way.
 */
import type { TopologyDefinition } from "../definition.js";
import { equalRadices } from "../digits.js";
import { fixedFact, routerFact } from "../facts.js";
import type { Point } from "../layouts.js";
import { Levels, belowFacts, levelFact } from "./levels.js";

const [SHORTCUT, PARENT, AUXILIARY] = [0, 1, 2];

/** Between the routers of the first stage. */
const PITCH = 0.8;

interface Site {
  readonly group: number;
  readonly stage: number;
  /** Stages from the nearer end. */
  readonly height: number;
  readonly position: number;
}

export const quadTree: TopologyDefinition = {
  id: "quad-tree",
  family: "trees",
  summary: "Two double trees, with shortcuts across each and links between them",
  source: "Bansal, Singh and Joshi, 1992",
  reading:
    "It is a multistage network of two double trees. Faults and the original's terminal multiplexers " +
    "are not modelled.",
  example: { n: 4 },
  parameters: [{ name: "n", meaning: "There are 2^n terminals", least: 3, default: 6 }],
  blueprint({ n }) {
    const [rootStage, lastStage] = [n - 2, 2 * (n - 2)];
    const stages = new Levels(lastStage + 1, (stage) => 2 ** Math.abs(rootStage - stage));
    const [terminals, perGroup] = [2 ** n, 2 ** n - 3];
    const half = terminals / 2;

    function locate(router: number): Site {
      const [stage, position] = stages.locate(router % perGroup);
      const height = Math.min(stage, lastStage - stage);
      return { group: Math.floor(router / perGroup), stage, height, position };
    }

    const groupPitch = (PITCH * half) / 2 + 0.4;
    const bow = 0.25 + groupPitch / 12;
    const stagePitch = bow + 0.9;
    function place(router: number): Point {
      const { group, stage, height, position } = locate(router);
      return [stagePitch * stage, -groupPitch * group - PITCH * 2 ** height * (position + 0.5)];
    }

    return {
      routers: 2 * perGroup,
      terminals,
      portsPerRouter: 3,
      radices: equalRadices(2, n),
      ports: [
        ["0 and 1", "up to the root, in from two children; from it on, out to two children"],
        ["0", "before the root, out to the shortcut; after it, in from that (shortcut)"],
        ["1", "before the root, out to the parent; after it, in from that (parent)"],
        ["2", "to and from the twin in the other group; not in the last stage (auxiliary)"],
      ],
      facts: [
        fixedFact("shortcut", "The port from a merging router to its mirror image", SHORTCUT),
        fixedFact("parent", "The port from a merging router towards the root", PARENT),
        fixedFact("auxiliary", "The port to this router's twin in the other group", AUXILIARY),
        routerFact(
          "group",
          "0 or 1: the top bit of this router's terminals",
          (at) => locate(at).group,
        ),
        routerFact(
          "stage",
          "This router's stage: merging from 0, the root at n − 2, and then spreading",
          (router) => locate(router).stage,
        ),
        levelFact((router) => rootStage - locate(router).height),
        ...belowFacts((router) => {
          const { group, height, position } = locate(router);
          return [group * 2 ** (rootStage - height) + position, 2 ** (height + 1)];
        }),
      ],
      layout: {
        router: place,
        terminal: (terminal, end) => [
          end === "source" ? -1 : stagePitch * lastStage + 1,
          -groupPitch * Math.floor(terminal / half) - (PITCH * ((terminal % half) + 0.5)) / 2,
        ],
        // An auxiliary link swings clear of its stage, towards the roots.
        bow(lower, higher) {
          if (higher - lower !== perGroup) return undefined;
          return bow * Math.sign(rootStage - locate(lower).stage);
        },
      },
      wire(graph) {
        for (let router = 0; router < 2 * perGroup; router++) {
          const { group, stage, position } = locate(router);
          const inGroup = (stage: number, position: number): number =>
            group * perGroup + stages.routerAt(stage, position);
          if (group === 0 && stage < lastStage)
            graph.link([router, AUXILIARY], [router + perGroup, AUXILIARY]);
          if (stage >= rootStage) continue;
          const mirror = inGroup(lastStage - stage, position);
          const [above, side] = [position >> 1, position & 1];
          graph.channel([router, SHORTCUT], [mirror, SHORTCUT]);
          graph.channel([router, PARENT], [inGroup(stage + 1, above), side]);
          graph.channel([inGroup(lastStage - stage - 1, above), side], [mirror, PARENT]);
          for (const port of stage === 0 ? [0, 1] : []) {
            graph.inject(group * half + 2 * position + port, [router, port]);
            graph.eject(group * half + 2 * position + port, [mirror, port]);
          }
        }
      },
    };
  },
};
