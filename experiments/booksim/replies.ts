/** BookSim2's `use_read_write`. */
import type { Config } from "../../formats/index.js";
import { LIMITS, consecutive, counted, toDigits } from "../../support/index.js";
import type { SyntheticTraffic } from "../traffic/catalogue.js";
import { parseIntegers, readFirstClass } from "./patterns.js";

type Kind = "read" | "write";
type Requests = { flits: number; replyFlits: number; weight: number }[];

export interface Replies extends Pick<SyntheticTraffic, "replyVcs"> {
  readonly requests: Requests;
  /** Those that some kind of packet may use. */
  readonly vcs: number;
  /** What BookSim2 divides a rate in flits by, whatever `write_fraction` is. */
  readonly nominalFlits: number;
}

export function readReplies(config: Config, isBatch: boolean): Replies {
  const writes = isBatch
    ? 0.5
    : config.numberIn("write_fraction", readFirstClass(config, "write_fraction"), 0, 1);
  const size = (key: string): number =>
    parseIntegers(config, key, readFirstClass(config, key), 1, LIMITS.flits)[0];
  const all = (["read", "write"] as const).map((kind) => ({
    kind,
    flits: size(`${kind}_request_size`),
    replyFlits: size(`${kind}_reply_size`),
    weight: kind === "write" ? writes : toDigits(1 - writes, 12),
  }));
  const used = all.filter(({ weight }) => weight > 0);
  return {
    requests: used.map(({ flits, replyFlits, weight }) => ({ flits, replyFlits, weight })),
    nominalFlits: all.reduce((sum, { flits, replyFlits }) => sum + flits + replyFlits, 0) >> 1,
    ...divideVcs(
      config,
      used.map(({ kind }) => kind),
    ),
  };
}

/** The virtual channels of one of the four kinds of packet. A negative bound means its half's. */
function readVcRange(config: Config, name: string, vcs: number): number[] {
  if (config.integer(`${name}_subnet`, 0) > 0)
    config.refuse(`${name}_subnet`, "there is one subnet, so it must be 0");
  const half = name.endsWith("reply") ? [vcs >> 1, vcs - 1] : [0, (vcs >> 1) - 1];
  const [first, last] = [`${name}_begin_vc`, `${name}_end_vc`].map((key, at) => {
    const given = config.integer(key, -Infinity);
    if (given >= vcs)
      config.refuse(
        key,
        `there are ${counted(vcs, "virtual channel")}; use 0 to ${vcs - 1}, or -1 for half of them`,
      );
    return given < 0 ? half[at] : given;
  });
  if (last < first) config.refuse(`${name}_end_vc`, `the range ends before it begins, at ${first}`);
  return consecutive(first, last - first + 1);
}

/** BookSim2 has a range for each of four kinds, which may overlap. Flitwork has two that are apart, or one. */
function divideVcs(config: Config, kinds: readonly Kind[]): Pick<Replies, "vcs" | "replyVcs"> {
  const all = config.integer("num_vcs", 1, LIMITS.vcsPerPort);
  const sides = ["request", "reply"].map((side) =>
    kinds.map((kind) => readVcRange(config, `${kind}_${side}`, all)),
  );
  const [requests, replies] = sides.map((ranges) => new Set(ranges.flat()).size);
  const vcs = new Set(sides.flat(2)).size;
  const meanRange = sides.flat(2).length / sides.flat().length;
  const isApart = requests + replies === vcs;
  const replyVcs =
    isApart || meanRange < 0.75 * vcs ? Math.round((vcs * replies) / (requests + replies)) : 0;
  const isExact =
    (isApart || meanRange === vcs) &&
    sides.every((ranges, at) => ranges.every(({ length }) => length === [requests, replies][at]));
  if (!isExact)
    config.note(
      "use_read_write",
      `the four ranges of virtual channels are not modelled exactly; ${replyVcs > 0 ? `all requests share ${vcs - replyVcs}, and all replies another ${replyVcs}` : `all packets share ${vcs}`}`,
    );
  return { vcs, replyVcs };
}
