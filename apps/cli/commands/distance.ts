import type { Command } from "commander";
import { type DistanceResult, distance } from "../../../commands/index.js";
import { patternText } from "../../../experiments/index.js";
import { aligned, counted, grouped, percent } from "../../../support/index.js";
import {
  type Flags,
  addFirmwareOptions,
  addSettings,
  host,
  withExperiment,
} from "../flags/experiment.js";
import { MATRIX_FLAG } from "../flags/traffic.js";
import { printWarnings } from "../host/errors.js";
import { ProgressLine } from "../host/progress.js";
import { EXIT, print, printJson } from "../host/terminal.js";

/** With more lengths than this, only their range is printed. */
const MOST_ROWS = 24;

export function addDistance(program: Command, exit: (code: number) => void): Command {
  const command = addFirmwareOptions(
    program
      .command("distance <network>")
      .description("Set route lengths and switch cost beside an omega network's"),
  )
    .option("--traffic <pattern>", "Where packets go (default: uniform)")
    .option(...MATRIX_FLAG);
  return addSettings(command, ["partitions", "instructionBudget", "seed"]).action(
    (network: string, flags: Flags) => {
      const progress = new ProgressLine();
      const result = withExperiment(network, flags, (experiment) =>
        distance(experiment, {
          ...host(),
          onProgress: ({ stage, done, total }) => progress.show(stage, done, total),
        }),
      );
      progress.clear();
      printWarnings(result.warnings);
      if (flags.json) printJson(result);
      else print(distanceReport(result));
      exit(result.undeliveredShare > 0 ? EXIT.fault : EXIT.done);
    },
  );
}

function distanceReport(result: DistanceResult): string[] {
  const { network, program, lengths, omega, sampledPackets, undeliveredShare } = result;
  const fixed = (value: number | null): string => value?.toFixed(3) ?? "none";
  const shareText = (share: number): string => percent(share, (value) => value.toPrecision(3));
  const comparison = [
    ["", "Here", `omega:n=${omega.stages}`, "Ratio"],
    [
      "Routers crossed",
      fixed(result.meanRouters),
      fixed(omega.stages),
      fixed(result.distanceRatio),
    ],
    [
      "Crosspoints",
      grouped(result.crosspoints),
      grouped(omega.crosspoints),
      fixed(result.switchRatio),
    ],
    ["Cost, their product", "", "", fixed(result.costRatio)],
  ];
  const rows = lengths.map(({ routers, share }) => [String(routers), shareText(share)]);
  const spread =
    rows.length > MOST_ROWS
      ? [
          `Routes cross ${rows[0][0]} to ${rows[rows.length - 1][0]} routers; --json has each share.`,
        ]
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
