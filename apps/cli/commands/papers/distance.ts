import { type DistanceResult, distance } from "../../../../commands/distance.js";
import { fieldsTagged, patternText } from "../../../../experiments/index.js";
import { aligned, counted, grouped, percent } from "../../../../support/index.js";
import { firmwareFlags } from "../../flags/run.js";
import { patternFlags } from "../../flags/traffic.js";
import { analyse, defineCommand, showResult } from "../../subcommand.js";

/** With more lengths than this, only their range is printed. */
const MOST_ROWS = 24;

export const DISTANCE_COMMAND = defineCommand({
  name: "distance",
  arguments: "<network>",
  group: "papers",
  summary: "Set route lengths and switch cost beside an omega network's",
  examples: ["distance nd-min"],
  flags: () => ({
    ...patternFlags("Where packets go (default: uniform)"),
    ...firmwareFlags(fieldsTagged("routes")),
  }),
  run(flags, network) {
    const result = analyse(network, flags, distance);
    return showResult(flags, result, distanceReport, result.undeliveredShare === 0);
  },
});

function distanceReport(result: DistanceResult): string[] {
  const { network, program, lengths, omega, sampledPackets, undeliveredShare } = result;
  const fixed = (value: number | null): string => value?.toFixed(3) ?? "none";
  const shareText = (share: number): string => percent(share, (value) => value.toPrecision(3));
  const { meanRouters, distanceRatio, crosspoints, switchRatio, costRatio } = result;
  const comparison = [
    ["", "Here", `omega:n=${omega.stages}`, "Ratio"],
    ["Routers crossed", fixed(meanRouters), fixed(omega.stages), fixed(distanceRatio)],
    ["Crosspoints", grouped(crosspoints), grouped(omega.crosspoints), fixed(switchRatio)],
    ["Cost, their product", "", "", fixed(costRatio)],
  ];
  const rows = lengths.map(({ routers, share }) => [String(routers), shareText(share)]);
  const spread =
    rows.length > MOST_ROWS
      ? [`Routes cross ${rows[0][0]} to ${rows.at(-1)?.[0]} routers; --json has each share.`]
      : aligned([["Routers", "Packets"], ...rows], [0, 1]);
  return [
    `${program} on ${network} (${counted(result.routers, "router")}); traffic: ${patternText(result.traffic)}`,
    "",
    ...aligned(comparison, [1, 2, 3]),
    "",
    ...spread,
    "",
    `Routes take the first candidate, in an empty network, for ${sampledPackets ? `a sample of ${grouped(sampledPackets)} packets` : "every pair"}. Congestion is left out.`,
    ...(undeliveredShare > 0
      ? [`${shareText(undeliveredShare)} of packets are not delivered; flitwork verify says why.`]
      : []),
  ];
}
