import type { Command } from "commander";
import { type Description, describe, networkOf } from "../../../experiments/index.js";
import { BUILT_INS, type BindingTime } from "../../../isa/index.js";
import { aligned, counted, inField } from "../../../support/index.js";
import { host, withExperiment } from "../inputs.js";
import { print, printJson } from "../terminal.js";

const TIMES: readonly (readonly [BindingTime, string])[] = [
  ["assembly", "Names known at assembly, for any expression"],
  ["load", "Names known at load, for .const, #operands and OUT"],
  ["packet", "Names known for each packet, for .header"],
];

export function addDescribe(program: Command): Command {
  return program
    .command("describe <network>")
    .description("Show a network's parameters, its ports, and the names that firmware can use")
    .action((network: string, { json }: { json?: boolean }) => {
      const description = withExperiment(network, {}, (experiment) =>
        inField(["network"], () => describe(networkOf(experiment, host()))),
      );
      if (json) printJson(description);
      else print(describeReport(description));
    });
}

function describeReport({
  network,
  summary,
  routers,
  terminals,
  params,
  ports,
  names,
  programs,
}: Description): string[] {
  const sections: (readonly [string, string[][]])[] = [
    [
      "Parameters",
      params.map(({ name, value, least, meaning }) => [
        value === null ? name : `${name} = ${value}`,
        `${meaning}; at least ${least}`,
      ]),
    ],
    [
      "Ports; on a two-way link, input p and output p face the same neighbour",
      ports.map(({ port, meaning }) => [port, meaning]),
    ],
    ...TIMES.map(
      ([when, title]) =>
        [
          title,
          names
            .filter(({ time }) => time === when)
            .map(({ usage, value, meaning }) => [
              value === undefined ? usage : `${usage} = ${value}`,
              meaning,
            ]),
        ] as const,
    ),
    [
      "Functions",
      [...BUILT_INS].map(([name, { parameters, meaning }]) => [
        `${name}(${parameters.join(", ")})`,
        meaning,
      ]),
    ],
  ];
  const lines = aligned(sections.flatMap(([, rows]) => rows));
  return [
    `${network}: ${counted(routers, "router")}, ${counted(terminals, "terminal")}. ${summary}.`,
    ...sections.flatMap(([title, rows]) => [
      "",
      title,
      ...lines.splice(0, rows.length).map((line) => `  ${line}`),
    ]),
    "",
    `Programs: ${programs.join(", ")}. Start your own with: flitwork new ${network} mine.rasm`,
  ];
}
