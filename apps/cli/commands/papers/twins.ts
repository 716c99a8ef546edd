import { type TwinsResult, twins } from "../../../../commands/twins.js";
import { patternText, runsText } from "../../../../experiments/index.js";
import { aligned, counted, grouped, percent } from "../../../../support/index.js";
import { programFlags } from "../../flags/run.js";
import { fieldFlags } from "../../flags/table.js";
import { patternFlags } from "../../flags/traffic.js";
import { analyse, defineCommand, showResult } from "../../subcommand.js";

const [MOST_ROWS, MOST_RUNS] = [16, 4];

export const TWINS_COMMAND = defineCommand({
  name: "twins",
  arguments: "<network>",
  group: "papers",
  summary: "Find the best ports for each of the two chips of a switch",
  examples: ["twins fat-tree:k=4,n=2"],
  flags: () => ({
    ...programFlags(),
    ...patternFlags("Where packets go (default: uniform)"),
    ...fieldFlags(["twins", "twinLinks", "instructionBudget", "seed"]),
  }),
  run(flags, network) {
    const result = analyse(network, flags, twins);
    return showResult(flags, result, twinsReport, result.undeliveredShare === 0);
  },
});

const pathsText = (paths: number): string =>
  Number.isInteger(paths) || paths >= 1000 ? grouped(Math.round(paths)) : paths.toPrecision(4);

function classLines({ classes, splits, given }: TwinsResult): string[] {
  const shown = classes.toSorted((a, b) => b.best.busiest - a.best.busiest).slice(0, MOST_ROWS);
  const heading = ["Switches", "Best ports for one chip", "Crossings", "Busier way"];
  if (splits) heading.push("Splits as good");
  if (given) heading.push("As given");
  const rows = shown.map(({ switches, best, given: own }) => [
    runsText(switches, MOST_RUNS),
    runsText(best.alpha),
    pathsText(best.crossings),
    pathsText(best.busiest),
    ...(splits ? [`${grouped(best.equals ?? 0)} of ${grouped(splits)}`] : []),
    ...(own ? [pathsText(own.crossings)] : []),
  ]);
  const more = classes.length - shown.length;
  return [
    ...aligned([heading, ...rows], [2, 3, 4, 5]),
    ...(more > 0 ? [`--json has ${counted(more, "more class", "more classes")}, no busier.`] : []),
  ];
}

function twinsReport(result: TwinsResult): string[] {
  const { network, program, switches, ports, best, given, sampledPackets } = result;
  const columns = given ? [best, given] : [best];
  const totals = [
    ["", result.method === "exact" ? "Best" : "Best found", ...(given ? [given.twins] : [])],
    [
      `Crossings by ${pathsText(result.paths)} paths`,
      ...columns.map(({ crossings }) => pathsText(crossings)),
    ],
    ["Internal links for full load", ...columns.map((each) => grouped(each.linksForFullLoad))],
    [
      `Load that fills ${counted(best.plan.links, "internal link")}`,
      ...columns.map(({ loadBound }) => loadBound?.toFixed(3) ?? "none"),
    ],
  ];
  return [
    `${program} on ${network} (${counted(switches, "switch", "switches")} of ${ports} ports); traffic: ${patternText(result.traffic)}`,
    "",
    ...classLines(result),
    "",
    ...aligned(totals, [1, 2]),
    "",
    result.method === "exact"
      ? "The splits are exact: none has fewer crossings."
      : "The splits are heuristic: there are too many to try, and a better one may exist.",
    sampledPackets
      ? `The paths are a sample of ${grouped(sampledPackets)} packets.`
      : "The pair with the most traffic counts as one path, and the others in proportion.",
    ...(result.pathsVary
      ? ["The program's paths vary from packet to packet; one was counted for each pair."]
      : []),
    result.undeliveredShare > 0
      ? `${percent(result.undeliveredShare, (value) => value.toPrecision(3))} of packets are not delivered; flitwork verify says why.`
      : "To build it, give --twins best with the same traffic. Internal links can bring deadlock, so verify it first.",
  ];
}
