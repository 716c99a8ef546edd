/**
 * A class whose credits are withheld. All three share the link from router 0 to router 1, where B and C end. A goes on over
 * a link so long that its credits come back in one burst every 2,000 cycles.
 */
import type { DepartureRow } from "../../network/index.js";
import type { Lab } from "../lab.js";
import { type Findings, byReference, check, claim, inPaper } from "../study.js";
import { CONFIGURATIONS, backlogged, departures } from "./bench.js";

const LATENCY = 1000;
const origin = inPaper("Sections III to V");

const source = `; Three routers in a line, with terminals 0 to 2, 3 and 4, and 5. Each flow has a class.
.classes 3
.header home = dest < 3 ? 0 : dest < 5 ? 1 : 2
.header exit = channel(dest < 3 ? dest + 1 : dest < 5 ? dest - 1 : 1, flow)
.header link = channel(0, flow)
.reg    port

        CMP  home, #router
        BGT  onward
        BLT  back
        OUT  exit
back:   OUT  link
onward: ADD  link, #router, port
        OUT  port
`;

/** The most that A may send in a visit. A fresh tag is 3, and one of B's is at most 20, so seven packets may go before it. */
const MOST_FLITS = [
  ["DRR-CA", 64],
  ["DTable", 32],
  ["SCFQ-CA", 42],
] as const;

/** Packets of one class that follow one another. */
interface Visit {
  readonly class: number;
  readonly cycle: number;
  flits: number;
}

function groupVisits(rows: readonly DepartureRow[]): Visit[] {
  const visits: Visit[] = [];
  for (const row of rows) {
    if (visits.at(-1)?.class !== row.class)
      visits.push({ class: row.class, cycle: row.cycle, flits: 0 });
    visits[visits.length - 1].flits += row.flits;
  }
  return visits;
}

export function* creditChecks(lab: Lab): Findings {
  for (const [label, most] of MOST_FLITS) {
    const rows = yield* departures(lab, `withheld-${CONFIGURATIONS[label].scheduler}`, {
      network: {
        name: "long-way",
        routers: [3, 2, 1].map((terminals, name) => ({ name, terminals })),
        links: [[0, 1], { from: 1, to: 2, latency: LATENCY }],
      },
      program: { name: "long-way.rasm", source },
      ...CONFIGURATIONS[label],
      bufferFlits: 96,
      // A starts alone, so that it spends its credits, and later regains them, as fast as a link can carry flits.
      traffic: {
        flows: backlogged(0).map((flow, at) => ({
          ...flow,
          destination: [5, 3, 4][at],
          start: at && 700,
        })),
      },
      cycles: 3 * LATENCY,
    });
    const visits = groupVisits(rows).filter((visit) => visit.class === 0);
    const back = visits.find(({ cycle }, at) => at > 0 && cycle - visits[at - 1].cycle > LATENCY);
    const idle = rows
      .slice(1)
      .reduce((cycles, { cycle }, at) => cycles + cycle - rows[at].cycle - rows[at].flits, 0);
    yield check(`${label}: idle cycles of the link, though A's credits are withheld`, {
      expected: 0,
      measured: idle,
      origin,
    });
    yield claim(
      `${label}: on its return A sends ${back?.flits} flits, within ${most}`,
      back !== undefined && back.flits <= most,
      label === "SCFQ-CA" ? byReference("hand calculation") : origin,
    );
  }
}
