import type { Command } from "commander";
import { type Catalogue, listCatalogue } from "../../../commands/index.js";
import { STUDIES } from "../../../studies/index.js";
import { aligned } from "../../../support/index.js";
import { printNetwork } from "../../../topology/index.js";
import { print, printJson } from "../host/terminal.js";

export function addList(program: Command): Command {
  return program
    .command("list")
    .description("List the topologies, programs and traffic patterns")
    .action(({ json }: { json?: boolean }) =>
      json ? printJson(listCatalogue(STUDIES)) : print(listReport(listCatalogue(STUDIES))),
    );
}

function listReport({ topologies, programs, traffic }: Catalogue): string[] {
  const rows = aligned(
    topologies.map(({ id, params, summary }) => [
      `  ${id}`,
      printNetwork({ topology: "", params }).slice(1),
      summary,
    ]),
  );
  const others = programs.filter(({ name }) => !topologies.some(({ id }) => id === name));
  return [
    ...topologies.flatMap(({ family }, at) => [
      ...(family === topologies[at - 1]?.family ? [] : [`Topologies: ${family}`]),
      rows[at],
      ...(family === topologies[at + 1]?.family ? [] : [""]),
    ]),
    ...aligned([
      ["Programs, besides each topology's own", "For", ""],
      ...others.map(({ name, topologies, summary }) => [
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
