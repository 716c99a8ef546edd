/** The paper's switches and traffic, as experiments. A flit is a chunk of 8 bytes. */
import type { ExperimentInput } from "../../experiments/index.js";
import { permutationMatrix } from "../routes.js";

const FLIT_BYTES = 8;
const PACKET_BYTES = 255;
const PACKET_FLITS = Math.ceil(PACKET_BYTES / FLIT_BYTES);

const PROGRAMS = {
  adaptive: "bmin",
  "1-route": "source-one-route",
  "4-route": "source-four-routes",
  "16-route": "source-random",
};

export type Method = keyof typeof PROGRAMS;

export interface Case {
  readonly size: number;
  readonly pattern: "uniform" | "transpose" | "bit-reverse";
  /** Of a message. */
  readonly bytes: number;
  /** The measured window. The warm-up is a quarter as long. */
  readonly cycles: number;
}

export const LONG_MESSAGES: readonly Case[] = [
  { size: 128, pattern: "uniform", bytes: 2000, cycles: 12_000 },
  { size: 128, pattern: "uniform", bytes: 8000, cycles: 24_000 },
];

export const permutation = (size: number, pattern: Case["pattern"]): Case => ({
  size,
  pattern,
  bytes: PACKET_BYTES,
  cycles: 8000,
});

const matrixOf = ({ size, pattern }: Case): number[][] =>
  permutationMatrix(pattern, `bmin:size=${size}`);

/** Of the terminals, those that send. */
export function activeShare(each: Case): number {
  if (each.pattern === "uniform") return 1;
  return matrixOf(each).filter((row) => row.includes(1)).length / each.size;
}

export function nameRun({ size, pattern, bytes }: Case, method: Method, load: number): string {
  return `${size}-${pattern}-${bytes}-bytes-${method}-at-${Math.round(100 * load)}`;
}

/** `load` is that of each terminal that sends. */
export function buildExperiment(each: Case, method: Method, load: number): ExperimentInput {
  const { size, pattern, bytes, cycles } = each;
  const whole = Math.floor(bytes / PACKET_BYTES);
  return {
    network: `bmin:size=${size}`,
    program: PROGRAMS[method],
    queues: "central",
    centralFlits: 1024 / FLIT_BYTES,
    bufferFlits: 4,
    selection: "least-recent",
    packetFlits: PACKET_FLITS,
    messageFlits: whole * PACKET_FLITS + Math.ceil((bytes % PACKET_BYTES) / FLIT_BYTES),
    traffic: pattern === "uniform" ? "uniform-others" : { matrix: matrixOf(each) },
    load: load * activeShare(each),
    warmup: cycles / 4,
    cycles,
  };
}
