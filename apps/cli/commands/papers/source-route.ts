import { type SourceRouteResult, sourceRoute } from "../../../../commands/source-route.js";
import { aligned, counted, grouped, numberOrText } from "../../../../support/index.js";
import { withExperiment } from "../../flags/experiment.js";
import { FAULT_FLAGS } from "../../flags/faults.js";
import { fieldFlags } from "../../flags/table.js";
import { defineCommand, showResult } from "../../subcommand.js";

export const SOURCE_ROUTE_COMMAND = defineCommand({
  name: "source-route",
  arguments: "<network> <source> <destination>",
  group: "papers",
  summary: "Show the header that covers the most paths between terminals",
  examples: ["source-route bmin 0 31"],
  flags: () => ({
    ...FAULT_FLAGS,
    ...fieldFlags(["partitions"]),
  }),
  run(flags, network, source, destination) {
    const [from, to] = [source, destination].map(numberOrText) as number[];
    const result = withExperiment(network, flags, (experiment, host) =>
      sourceRoute(experiment, from, to, host),
    );
    return showResult(flags, result, sourceRouteReport, result.paths > 0);
  },
});

function sourceRouteReport(result: SourceRouteResult): string[] {
  const { network, source, destination, header, words, paths, shortestPaths, partition } = result;
  const within = partition === null ? "" : `, within partition ${partition}`;
  const title = `Terminal ${source} to terminal ${destination} on ${network}${within}`;
  if (paths === 0) return [title, "", "There is no path."];
  const rows = header
    .split(" ")
    .map((word, hop) => [word, words[hop].ports.join(", "), words[hop].routers.join(", ")]);
  return [
    title,
    "",
    ...aligned([["Word", "Ports", "At routers"], ...rows]),
    "",
    `The header covers ${grouped(paths)} of ${counted(shortestPaths, "shortest path")}.`,
  ];
}
