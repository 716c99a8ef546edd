/** What holds exactly: the network, its delay when empty, and the order of packets. */
import { execute } from "../../commands/exec/execute.js";
import { verify } from "../../commands/verify/verify.js";
import type { HopRow } from "../../network/index.js";
import { grouped, upTo } from "../../support/index.js";
import type { Lab } from "../lab.js";
import { type Findings, byReference, check, exact, inPaper } from "../study.js";
import { PACKET_FLITS, codaNetwork } from "./setup.js";
import { againstRegister } from "./shift-register.js";

const [STAGES, TERMINALS] = [3, 64];
const [SEGMENT_BITS, CYCLE_NANOSECONDS] = [38, 20];

/** Every router runs the same code on the same constants, so one can stand for each stage in turn. */
function tagOnArrival(destination: number): number {
  let tag = destination;
  for (let stage = 0; stage < STAGES; stage++)
    tag = execute("omega-rotating", { network: "omega:k=4,n=3", set: { tag } }).registers.tag;
  return tag;
}

export function* structure(lab: Lab): Findings {
  const network = codaNetwork("forwarding");
  const { routers, terminals, undelivered } = verify(lab.keep("network", network));
  const restored = upTo(terminals).filter((each) => tagOnArrival(each) === each);
  const stream = yield* lab.run("one-stream", {
    ...network,
    traffic: { flows: [{ source: 5, destination: 40, period: PACKET_FLITS }] },
    warmup: 1000,
    cycles: 1000,
  });
  const origin = inPaper("the paper's text");
  yield exact("Routers", 48, routers, origin);
  yield check("Pairs that are delivered", {
    expected: 4096,
    measured: terminals ** 2 - (undelivered ?? NaN),
    origin: byReference("every pair"),
  });
  yield check("Addresses that are restored on arrival", {
    expected: TERMINALS,
    measured: restored.length,
    origin: byReference("three rotations of two bits"),
  });
  yield check("Gbit/s through a port, at 38 bits and 50 MHz", {
    expected: 1.9,
    measured: ((stream.flows?.[0].acceptedLoad ?? NaN) * SEGMENT_BITS) / CYCLE_NANOSECONDS,
    origin,
  });
}

export function* emptyNetwork(lab: Lab): Findings {
  const hops: HopRow[] = [];
  const { meanLatency } = yield* lab.run(
    "one-packet",
    {
      ...codaNetwork("forwarding"),
      traffic: { packets: [{ cycle: 0, source: 5, destination: 40 }] },
    },
    { hops: { write: (row) => hops.push(row) } },
  );
  const origin = byReference("four cycles for each router");
  // A flit arrives in the cycle in which it is granted its last link.
  yield exact("Cycles to the head's arrival, when empty", 12, hops[STAGES - 1].cycle, origin);
  yield exact("Cycles to the tail's arrival, when empty", 15, meanLatency, origin);
}

export function* queueOrder(lab: Lab): Findings {
  let [served, mismatches] = [0, 0];
  for (let seed = 1; seed <= 10; seed++) {
    const found = yield* againstRegister(lab, 10_000, seed);
    served += found.served;
    mismatches += found.mismatches;
  }
  const name = `Of ${grouped(served)} packets in 100,000 steps, those not served as by the shift register`;
  yield exact(name, 0, mismatches, inPaper("Tables 3 and 4"));
}

/** A destination has one priority here, and a terminal numbers its packets in the order created. */
export function* ordering(lab: Lab): Findings {
  const flows = Array.from({ length: 16 }, (_, at) => ({
    destination: at,
    priority: 1 + (at % 4),
    load: 0.015,
  }));
  const latest = new Map<number, number>();
  let [arrived, overtaken] = [0, 0];
  const write = ({ router, packet, source, destination }: HopRow): void => {
    if (router < ((STAGES - 1) * TERMINALS) / 4) return;
    const pair = source * TERMINALS + destination;
    arrived++;
    if (packet < (latest.get(pair) ?? -1)) overtaken++;
    else latest.set(pair, packet);
  };
  yield* lab.run(
    "ordering",
    { ...codaNetwork("forwarding"), traffic: { flows }, warmup: 0, cycles: 5000 },
    { hops: { write } },
  );
  const name = `Of ${grouped(arrived)} packets, those overtaken by one of the same pair and priority`;
  yield exact(name, 0, overtaken, inPaper("the paper's text"));
}
