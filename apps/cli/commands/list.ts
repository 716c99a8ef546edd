import type { Command } from "commander";
import { type Catalogue, list } from "../../../experiments/index.js";
import { aligned } from "../../../support/index.js";
import { printNetwork } from "../../../topology/index.js";
import { print, printJson } from "../terminal.js";

export function addList(program: Command): Command {
  return program
    .command("list")
    .description("List the topologies, programs and traffic patterns")
    .action(({ json }: { json?: boolean }) =>
      json ? printJson(list()) : print(listReport(list())),
    );
}

function listReport({ topologies, programs, traffic }: Catalogue): string[] {
  return [
    ...aligned([
      ["Topology", "By default", ""],
      ...topologies.map(({ id, params, summary }) => [
        `  ${id}`,
        printNetwork({ topology: id, params }),
        summary,
      ]),
    ]),
    "",
    ...aligned([
      ["Program", "For", ""],
      ...programs.map(({ name, topologies, summary }) => [
        `  ${name}`,
        topologies.join(", ") || "a lone handler",
        summary,
      ]),
    ]),
    "",
    ...aligned([
      ["Traffic", "Also", ""],
      ...traffic.map(({ name, aliases, summary }) => [`  ${name}`, aliases.join(", "), summary]),
    ]),
  ];
}
