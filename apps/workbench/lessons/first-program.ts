import { debugPacket, play } from "../state/player.js";
import { tab } from "../state/preferences.js";
import { TRAFFIC, openSession, subject, view } from "../state/session.js";
import { type Lesson, isProven, typing } from "./lesson.js";

const sourceWith = (comparison: string, exits: string): string => `.topology mesh
.header dx = coord(dest, 0)
.header dy = coord(dest, 1)
.const  x  = coord(router, 0)
.const  y  = coord(router, 1)

        CMP  dx, x
        BGT  east
        BLT  west
${comparison}        OUT  local
east:   OUT  0
west:   OUT  1
${exits}`;

export const firstProgram: Lesson = {
  title: "A first program",
  summary: "Route a mesh, and have it proven",
  start: {
    experiment: {
      network: "mesh:k=4,n=2",
      program: { name: "first.rasm", source: sourceWith("", "") },
    },
    pair: [0, 14],
  },
  steps: [
    {
      text: [
        "Each router runs this program for every packet that comes in. `OUT` ends it, and names the port to leave by.",
        "The header holds the destination's column and row, `dx` and `dy`. The router knows its own, `x` and `y`.",
        "So far it only goes east and west. The proof has tried every pair of terminals, and draws one that ends in the wrong row.",
      ],
    },
    {
      text: [
        "Compare the rows too. Above `OUT local`, add:",
        " CMP  dy, y\n BGT  north\n BLT  south",
        "At the end, add the two ports:",
        " north:  OUT  2\n south:  OUT  3",
      ],
      isDone: isProven,
      action: typing(
        sourceWith(
          "        CMP  dy, y\n        BGT  north\n        BLT  south\n",
          "north:  OUT  2\nsouth:  OUT  3\n",
        ),
      ),
    },
    {
      text: [
        "Proven: every packet arrives. Click any two routers to see a route.",
        "Now send one packet, with the button below. Then press F7 for each instruction, and Shift+F7 to take one back. Go on until it reaches router 1.",
      ],
      isDone: () => subject.value.kind === "packet" && (view.value?.handler?.router ?? 0) > 0,
      action: ["Send one packet", () => debugPacket(0, 14)],
    },
    {
      text: [
        "Last, let every terminal send. A packet is a row of flits in one colour, led by its head.",
        "The counts beside the lines show what the program costs: a router takes a cycle for each instruction.",
      ],
      isDone: () => subject.value.kind === "traffic" && (view.value?.cycle ?? 0) > 40,
      action: [
        "Play all the traffic",
        () => (openSession(TRAFFIC), (tab.value = "Debugger"), play()),
      ],
    },
  ],
};
