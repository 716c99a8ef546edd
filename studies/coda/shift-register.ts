/** The chip's queue, a shift register (the paper's Tables 3 and 4), beside the order in which a router serves packets. */
import type { Progress } from "../../analysis/index.js";
import type { ListedPacket } from "../../network/index.js";
import { Arena, RandomStreams } from "../../support/index.js";
import type { Lab } from "../lab.js";
import { QUEUE_PACKETS } from "./setup.js";

interface Cell {
  readonly packet: number;
  readonly priority: number;
}

const EMPTY: Cell = { packet: -1, priority: -Infinity };

/** One clock. Each cell looks only at its neighbours and at what arrives. Cell 0 is the head. */
function shifted(cells: readonly Cell[], arrival: Cell, headLeaves: boolean): Cell[] {
  const holds = (at: number): boolean =>
    at < 0 || (cells[at] ?? EMPTY).priority >= arrival.priority;
  const isFull = cells.at(-1) !== EMPTY;
  return cells.map((cell, at) => {
    if (headLeaves) {
      if (holds(at + 1)) return cells[at + 1] ?? EMPTY;
      return at === 0 || holds(at) ? arrival : cell;
    }
    if (isFull || holds(at)) return cell;
    return holds(at - 1) ? arrival : cells[at - 1];
  });
}

/** Terminal 0 sends single flits of six priorities. Terminal 1 takes their output for spells, so that the queue fills and empties. */
function randomPackets(steps: number, seed: number): ListedPacket[] {
  const random = new RandomStreams(new Arena(), seed, "setup", 1);
  const packets: ListedPacket[] = [];
  for (let cycle = 0; cycle < steps; cycle++) {
    if (random.fraction(0) < 0.4)
      packets.push({ cycle, source: 0, destination: 0, flits: 1, priority: random.below(0, 6) });
    if (random.fraction(0) < 0.03)
      packets.push({ cycle, source: 1, destination: 0, flits: 1 + random.below(0, 24) });
  }
  return packets;
}

export interface Comparison {
  served: number;
  /** Of those, the ones that were not at the register's head; and those that passed an older one. */
  mismatches: number;
  overtook: number;
  fullSteps: number;
}

/** The register is told when the router's queue sends a packet, but not which. */
export function* againstRegister(
  lab: Lab,
  steps: number,
  seed: number,
): Generator<Progress, Comparison> {
  const packets = randomPackets(steps, seed);
  const leaving = new Map<number, number>();
  yield* lab.run(
    "shift-register",
    {
      network: "omega:k=2,n=1",
      queues: "priority",
      bufferPackets: QUEUE_PACKETS,
      arbiter: "round-robin",
      sourceQueue: "unbounded",
      traffic: { packets },
    },
    { hops: { write: ({ source, cycle, packet }) => source === 0 && leaving.set(cycle, packet) } },
  );
  const sent = packets.flatMap(({ source, cycle, priority = 0 }, packet) =>
    source === 0 ? [{ cycle, packet, priority }] : [],
  );
  const found = { served: 0, mismatches: 0, overtook: 0, fullSteps: 0 };
  let cells = Array<Cell>(QUEUE_PACKETS).fill(EMPTY);
  for (let cycle = 0, next = 0; found.served < leaving.size; cycle++) {
    const left = leaving.get(cycle);
    const hasRoom = left !== undefined || cells.at(-1) === EMPTY;
    if (left !== undefined) {
      found.served++;
      if (left !== cells[0].packet) found.mismatches++;
      if (cells.some((cell) => cell !== EMPTY && cell.packet < left)) found.overtook++;
    }
    if (!hasRoom) found.fullSteps++;
    const arrives = hasRoom && next < sent.length && sent[next].cycle <= cycle;
    cells = shifted(cells, arrives ? sent[next++] : EMPTY, left !== undefined);
  }
  return found;
}
