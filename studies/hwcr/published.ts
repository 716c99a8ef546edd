/** The figures and claims of the paper's section V, as checks. Its plots are lost, so all are from its text. */
import { ABOUT_EQUAL, type Check, type Findings, check, inPaper, printedTo } from "../study.js";
import { MODES } from "./modes.js";

/** A figure, or the ends of a range. */
type Printed = number | readonly [number, number];

interface Published {
  /** For each mode, as far as the text gives one. */
  readonly latencies?: readonly Printed[];
  /** Of HWCR and of cut-through. */
  readonly buffers?: readonly [number, number];
  /** The modes that it says have about the same latency as HWCR. */
  readonly likeHybrid?: readonly (0 | 2)[];
  /** What it says of wormhole's latency. */
  readonly wormhole?: "about twice" | "over twice";
}

/** By traffic and load. */
// prettier-ignore
const PUBLISHED: Readonly<Partial<Record<string, Published>>> = {
  "Uniform 0.1": { likeHybrid: [0, 2] },
  "Uniform 0.4": { latencies: [40, 25], likeHybrid: [2], wormhole: "about twice" },
  "Uniform 0.6": { buffers: [0.8, 6.2] },
  "SSSD 0.4": { latencies: [95, 53, 38], buffers: [1.8, 4.3], likeHybrid: [2], wormhole: "about twice" },
  "Hot spot 0.2": { latencies: [70, 35, 26], buffers: [0.9, 1.8], wormhole: "over twice" },
  "Horizontal 0.4": { latencies: [[43, 56], [24, 27], [24, 27]], buffers: [1.9, 4.3], likeHybrid: [2], wormhole: "about twice" },
  "Diagonal 0.4": { latencies: [[43, 56], [24, 27], [24, 27]], buffers: [1.3, 4.1], likeHybrid: [2], wormhole: "about twice" },
  "CR 0.4": { latencies: [95, [38, 40], [38, 40]], buffers: [2.1, 6.5], likeHybrid: [2], wormhole: "over twice" },
};

/** The sampling error of a run of 9,000 cycles, as a share. */
const SAMPLING = 0.03;

const CAUSES = {
  latency:
    "The paper's latencies have no unit, and cannot be cycles: an unloaded network takes 32 under uniform traffic, and one of its figures is less than a packet's 20 flits. Nor does it give its load a unit.",
  buffers:
    "The cause is not known. The paper gives no size for cut-through's buffers, and no unit for its load. Below saturation our two modes hold about as much, and HWCR saves only capacity: 106 packets against 240 for each row of switches.",
  wormhole:
    "The cause is not known. At the paper's load, wormhole switching here either saturates, which counts as a saving of 1, or meets little contention. The paper gives its load no unit, and the wiring is ours.",
  unlike:
    "The cause is not known. HWCR is the faster here, whereas in the paper's own figures it is the slower by 40%.",
};

/** Each of `latencies` is Infinity where its mode saturates. `buffers` are those of HWCR and cut-through. */
export function* paperChecks(
  label: string,
  latencies: readonly number[],
  buffers: readonly number[],
): Findings {
  const published = PUBLISHED[label] ?? {};
  const origin = inPaper("section V");
  const figure = (
    name: string,
    printed: Printed,
    measured: number,
    decimals: number,
    cause: string,
  ): Check => {
    const [least, most] = typeof printed === "number" ? [printed, printed] : printed;
    const expected = (least + most) / 2;
    const tolerance = most - expected + printedTo(decimals) + SAMPLING * expected;
    return check(`${label}, ${name}`, { expected, measured, tolerance, origin, cause });
  };
  const [wormhole, hybrid] = latencies;
  for (const [at, printed] of (published.latencies ?? []).entries())
    yield figure(`${MODES[at]}: the paper's latency`, printed, latencies[at], 0, CAUSES.latency);
  for (const [at, printed] of (published.buffers ?? []).entries())
    yield figure(
      `${MODES[at + 1]}: the paper's buffer use`,
      printed,
      buffers[at],
      1,
      CAUSES.buffers,
    );
  for (const at of published.likeHybrid ?? [])
    yield check(`${label}: HWCR's latency over ${MODES[at].toLowerCase()}'s`, {
      expected: 1,
      measured: hybrid / latencies[at],
      tolerance: ABOUT_EQUAL,
      origin: inPaper("sections V and VI, in words"),
      cause: label === "SSSD 0.4" ? CAUSES.unlike : undefined,
    });
  if (published.wormhole)
    yield check(`${label}: the share of wormhole's latency that HWCR saves`, {
      // Ratios of 1.7 and 2.5 both count as about 2.
      ...(published.wormhole === "about twice" ? { tolerance: 0.1 } : { relation: "at least" }),
      expected: 0.5,
      measured: 1 - hybrid / wormhole,
      origin,
      cause: CAUSES.wormhole,
    });
}
