/** BookSim2's `use_read_write`. */
import { type Config, itemsOf } from "../../formats/index.js";
import type { VcRange } from "../../router/index.js";
import { LIMITS, counted, toDigits } from "../../support/index.js";
import type { SyntheticTraffic } from "../traffic/catalogue.js";
import { parseIntegers, readOfClass } from "./patterns.js";

const KINDS = ["read", "write"] as const;

export interface Replies extends Pick<SyntheticTraffic, "requests" | "injection" | "replyVcs"> {
  /** What BookSim2 divides a rate in flits by, whatever `write_fraction` is. */
  readonly nominalFlits: number;
}

export const usesReplies = (config: Config): boolean =>
  config.numberIn("use_read_write", itemsOf(config.text("use_read_write"))[0], -Infinity) !== 0;

/** The routing functions of a dragonfly never look at the four ranges. */
const heedsRanges = (config: Config): boolean => config.text("topology") !== "dragonflynew";

function readWeights(config: Config): Record<(typeof KINDS)[number], number> {
  const write =
    config.text("sim_type") === "batch"
      ? 0.5
      : config.numberIn("write_fraction", readOfClass(config, "write_fraction"), 0, 1);
  return { read: toDigits(1 - write, 12), write };
}

/** The ranges of virtual channels that packets are confined to, each with the key that ends it. */
export function readVcRanges(config: Config): { key: string; range: VcRange }[] {
  if (!usesReplies(config) || !heedsRanges(config))
    return [{ key: "num_vcs", range: [0, config.integer("num_vcs", 1) - 1] }];
  const weights = readWeights(config);
  return KINDS.filter((kind) => weights[kind] > 0)
    .flatMap((kind) => [`${kind}_request`, `${kind}_reply`])
    .map((name) => ({ key: `${name}_end_vc`, range: readVcRange(config, name) }));
}

export function readReplies(config: Config): Replies {
  const size = (key: string): number =>
    parseIntegers(config, key, readOfClass(config, key), 1, LIMITS.flits)[0];
  const all = KINDS.map((kind) => ({
    kind,
    flits: size(`${kind}_request_size`),
    replyFlits: size(`${kind}_reply_size`),
    weight: readWeights(config)[kind],
  }));
  return {
    requests: all
      .filter(({ weight }) => weight > 0)
      .map(({ kind, ...request }) => ({
        ...request,
        ...(heedsRanges(config) && {
          vcRange: readVcRange(config, `${kind}_request`),
          replyVcRange: readVcRange(config, `${kind}_reply`),
        }),
      })),
    ...(heedsRanges(config) ? { injection: "shared-first-vc" } : { replyVcs: 0 }),
    nominalFlits: all.reduce((sum, { flits, replyFlits }) => sum + flits + replyFlits, 0) >> 1,
  };
}

/** The virtual channels of one of the four kinds of packet. A negative bound means its half's. */
function readVcRange(config: Config, name: string): VcRange {
  const vcs = config.integer("num_vcs", 1, LIMITS.vcsPerPort);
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
  return [first, last];
}
