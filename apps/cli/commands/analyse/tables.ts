import type { TableClash, TableUse } from "../../../../analysis/index.js";
import { type TablesResult, tables } from "../../../../commands/tables.js";
import { aligned, counted, grouped } from "../../../../support/index.js";
import { firmwareFlags } from "../../flags/run.js";
import { analyse, defineCommand, showResult } from "../../subcommand.js";

const SERVES = { router: "yes", input: "with one for each input and class" };

export const TABLES_COMMAND = defineCommand({
  name: "tables",
  arguments: "<network>",
  group: "analyse",
  summary: "Size the routing tables that could stand in for a program",
  examples: ["tables mesh --program mesh-adaptive"],
  flags: () => firmwareFlags(["instructionBudget"]),
  run(flags, network) {
    const result = analyse(network, flags, tables);
    return showResult(flags, result, tablesReport, !result.faults);
  },
});

function clashText({ router, inport, uses }: TableClash): string {
  const [one, other] = uses.map(
    ({ destination, ports }: TableUse) =>
      `for ${destination} is offered ${ports.length === 1 ? "port" : "ports"} ${ports.join(" and ")}`,
  );
  return `at input ${inport} of router ${router}, a packet ${one}, but another ${other}.`;
}

function tablesReport({ network, program, routers, tables, faults }: TablesResult): string[] {
  const rows = tables.map(({ name, entries, bits, serves, index }) => [
    name,
    grouped(entries),
    grouped(bits),
    serves ? SERVES[serves] : "no",
    index,
  ]);
  // If the full table cannot hold the program, no smaller one can, so only its clash is shown.
  const clashes = (tables[0].clash ? [tables[0]] : tables).flatMap(({ name, clash }) =>
    clash ? [`Not ${name}: ${clashText(clash)}`] : [],
  );
  return [
    `${program} on ${network} (${counted(routers, "router")})`,
    "",
    ...aligned([["Table", "Entries", "Bits", "Can hold it", "Indexed by"], ...rows], [1, 2]),
    ...(clashes.length > 0 ? ["", ...clashes] : []),
    "",
    "Sizes are for one router. An entry is the set of ports that may be offered, without their order or classes.",
    ...(tables.length === 1
      ? ["The smaller tables need coordinates, and so a network with one terminal for each router."]
      : []),
    ...(faults ? ["The program faults on some packets; flitwork verify says why."] : []),
  ];
}
