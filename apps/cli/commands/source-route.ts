import type { Command } from "commander";
import { type SourceRouteResult, sourceRoute } from "../../../commands/index.js";
import { numberOrText } from "../../../reports/index.js";
import { aligned, counted, grouped } from "../../../support/index.js";
import { type Flags, addSettings, host, withExperiment } from "../flags/experiment.js";
import { addFaultFlags } from "../flags/faults.js";
import { EXIT, print, printJson } from "../host/terminal.js";

export function addSourceRoute(program: Command, exit: (code: number) => void): Command {
  const command = program
    .command("source-route <network> <source> <destination>")
    .description("Show the header that covers the most paths between two terminals");
  return addSettings(addFaultFlags(command), ["partitions"]).action(
    (network: string, source: string, destination: string, flags: Flags) => {
      const [from, to] = [source, destination].map(numberOrText) as number[];
      const result = withExperiment(network, flags, (experiment) =>
        sourceRoute(experiment, from, to, host()),
      );
      if (flags.json) printJson(result);
      else print(sourceRouteReport(result));
      exit(result.paths > 0 ? EXIT.done : EXIT.fault);
    },
  );
}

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
    ...aligned([["Word", "Ports", "At routers"], ...rows], []),
    "",
    `The header covers ${grouped(paths)} of ${counted(shortestPaths, "shortest path")}.`,
  ];
}
