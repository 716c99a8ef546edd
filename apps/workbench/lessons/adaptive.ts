import { currentProof } from "../state/analysis.js";
import { tab } from "../state/preferences.js";
import { addCurve, curves } from "../state/results.js";
import { program } from "../state/workspace.js";
import { type Lesson, type Step, isProven, listing, typing } from "./lesson.js";

const sourceWith = (declarations: string, offers: string): string => `.topology mesh
.extension adaptive
${declarations}
.header dx = coord(dest, 0)
.header dy = coord(dest, 1)
.const  x  = coord(router, 0)
.const  y  = coord(router, 1)

${offers}xy:     CMP  dx, x
        BGT  east
        BLT  west
        CMP  dy, y
        BGT  north
        BLT  south
        OUT  local
east:   ALT  channel(0, free)
        OUT  0
west:   ALT  channel(1, free)
        OUT  1
north:  OUT  2
south:  OUT  3
`;

const ONE_CLASS = ".equ free = 0";
const WITH_ESCAPE = ".classes 2\n.escape 0\n.equ free = 1";
const OFFERS = `        CMP  dy, y
        BEQ  xy
        BGT  up
        ALT  channel(3, free)
        B    xy
up:     ALT  channel(2, free)
`;

const measuring: Step["action"] = ["Measure a curve", () => ((tab.value = "Results"), addCurve())];

function isMeasured(): boolean {
  return curves.value.some(({ isWhole, points }) => {
    const measured = points.at(0)?.experiment.program;
    const source = typeof measured === "object" && "source" in measured && measured.source;
    return isWhole && source === program.value.source;
  });
}

export const adaptiveRouting: Lesson = {
  title: "Adaptive routing",
  summary: "Offer a choice, keep it safe, and measure the gain",
  start: {
    experiment: {
      network: "mesh:k=8,n=2",
      program: { name: "adaptive.rasm", source: sourceWith(ONE_CLASS, "") },
      traffic: "transpose",
      routingDelay: 1,
      cycles: 3000,
    },
    pair: [40, 5],
  },
  steps: [
    {
      text: [
        "X first gives each packet one route, however busy it is. In this traffic, each terminal sends to its mirror image across the diagonal, which crowds a few links.",
        "Measure how latency grows with load. The curve ends where the network saturates.",
      ],
      isDone: isMeasured,
      action: measuring,
    },
    {
      text: [
        "`ALT` offers a channel and goes on, and the router takes whichever offer has most room. Offer the step in Y too, above `xy:`",
        listing(OFFERS),
      ],
      isDone: () => !!currentProof.value?.cycle,
      action: typing(sourceWith(ONE_CLASS, OFFERS)),
    },
    {
      text: [
        "Now packets make every turn, so four can wait round a square.",
        "Duato's cure is to keep one class as an escape, routed X first, and make the free choices in another. Replace the `.equ` with:",
        listing(WITH_ESCAPE),
      ],
      isDone: () => isProven() && currentProof.value?.adaptive === true,
      action: typing(sourceWith(WITH_ESCAPE, OFFERS)),
    },
    {
      text: [
        "Proven: a packet can always fall back on an `OUT`, and those have no cycle.",
        "Measure again, and compare where the two curves end. Then try uniform traffic, under Settings, where a choice is of much less use.",
      ],
      isDone: isMeasured,
      action: measuring,
    },
  ],
};
