/** A tapered fat tree of 64 terminals, whose levels have 4, 8 and 16 routers. */
import type { TopologyDefinition } from "../definition.js";
import { Levels, levelFact } from "../trees/levels.js";
import { routerFact } from "../facts.js";
import { FAMILY } from "./family.js";

export const tree4: TopologyDefinition = {
  id: "tree4",
  family: FAMILY,
  summary: "A fat tree of 64 terminals that has half as many links above its lowest level",
  source: "Balfour and Dally, 2006",
  reading: "It has one size, and is wired as in BookSim2.",
  example: {},
  parameters: [],
  blueprint() {
    const levels = new Levels(3, (level) => 4 << level);
    const width = 24;
    return {
      routers: levels.routers,
      terminals: 64,
      portsPerRouter: 8,
      radices: [4, 4, 4],
      facts: [
        levelFact((router) => levels.locate(router)[0]),
        routerFact(
          "position",
          "This router's place in its level, from 0",
          (router) => levels.locate(router)[1],
        ),
      ],
      ports: [
        ["0 to 3", "down; on level 2, to the terminals"],
        ["4 to 7", "on level 0, down; on level 1, up; on level 2, up by 4 and 5"],
      ],
      layout: {
        router(router) {
          const [level, position] = levels.locate(router);
          return [(width * (position + 0.5)) / levels.sizeOf(level), 3.5 * (2 - level)];
        },
        terminal: (terminal) => [(width * (terminal + 0.5)) / 64, -0.8],
      },
      wire(graph) {
        for (let terminal = 0; terminal < 64; terminal++)
          graph.attach(terminal, [levels.routerAt(2, terminal >> 2), terminal % 4]);
        for (let position = 0; position < 8; position++) {
          const middle = levels.routerAt(1, position);
          for (let port = 0; port < 4; port++) {
            const leaf = levels.routerAt(2, 4 * (position >> 1) + port);
            graph.link([middle, port], [leaf, 4 + (position % 2)]);
            graph.link([middle, 4 + port], [levels.routerAt(0, port), position]);
          }
        }
      },
    };
  },
};
