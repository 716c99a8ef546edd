/** Where the firmware sends packets, and whether they can deadlock. */
import { route } from "../../commands/route/route.js";
import { verify } from "../../commands/verify/verify.js";
import { walk } from "../../network/index.js";
import type { Lab } from "../lab.js";
import { loadFirmware } from "../routes.js";
import { type Check, type Findings, byReference, check, claim, inPaper } from "../study.js";
import { MACHINE, ONE_WORD, ROUTERS } from "./machine.js";

export const PROGRAMS = ["parsys", "parsys-shared"] as const;

export function exampleCheck(): Check {
  const { path } = route({ network: "parsys:n=4" }, 11, 16 + 3, { trace: true });
  const tag = path[0].header?.tag.toString(2);
  const ports = path.map(({ port }) => "PABCDM"[port]).join(", ");
  return claim(
    `Processor 11 to memory 3 of 16 has the tag ${tag}, and leaves by ${ports}`,
    tag === "1000" && ports === "D, M",
    inPaper("the paper's example"),
  );
}

export function retracingCheck(program: string, dimensions: number): Check {
  const firmware = loadFirmware({ network: `parsys:n=${dimensions}`, program });
  const nodes = 2 ** dimensions;
  const routers = (source: number, destination: number, reply: number): number[] | undefined => {
    const { visits, fault } = walk(firmware, source, destination, { choose: () => 0, reply });
    return fault ? undefined : visits.map(({ router }) => router);
  };
  let measured = 0;
  for (let processor = 0; processor < nodes; processor++) {
    for (let memory = nodes; memory < 2 * nodes; memory++) {
      const [there, back] = [routers(processor, memory, 0), routers(memory, processor, 1)];
      measured += Number(there !== undefined && there.join() === back?.reverse().join());
    }
  }
  return check(`Requests that arrive, and whose replies retrace them, under ${program}`, {
    expected: nodes ** 2,
    measured,
    origin: byReference("every pair"),
  });
}

export function* proofChecks(lab: Lab, dimensions: number): Findings {
  const [apart, shared] = PROGRAMS.map((program) =>
    verify(
      lab.keep(`proof-${program}-n${dimensions}`, {
        ...ROUTERS,
        network: `parsys:n=${dimensions}`,
        program,
        traffic: { machine: MACHINE },
      }),
    ),
  );
  const origin = byReference("channel dependencies");
  yield claim(
    `With shared registers, the verifier finds a cycle, n = ${dimensions}`,
    shared.undelivered === 0 && shared.cycle !== undefined,
    origin,
  );
  yield claim(`With a class for replies, it finds none, n = ${dimensions}`, apart.passed, origin);
}

/** Requests from 0 to 3 and from 3 to 0, and packets for processors from 1 to 2 and from 2 to 1. No memory refuses one. */
export function* squareCheck(lab: Lab): Findings {
  const pairs = [
    [0, 4 + 3],
    [4 + 1, 2],
    [3, 4 + 0],
    [4 + 2, 1],
  ];
  const packets = pairs.map(([source, destination]) => ({
    cycle: 0,
    source,
    destination,
    flits: ONE_WORD,
  }));
  const { status } = yield* lab.run("square", {
    ...ROUTERS,
    network: "parsys:n=2",
    program: "parsys-shared",
    traffic: { packets },
  });
  yield claim(
    "With shared registers, two requests and two replies deadlock round a square",
    status === "deadlocked",
    byReference("worked by hand"),
  );
}
