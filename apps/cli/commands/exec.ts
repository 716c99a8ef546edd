import type { Command } from "commander";
import { type ExecuteOptions, type ExecuteResult, execute } from "../../../commands/index.js";
import { faultLines, traceLines } from "../../../reports/index.js";
import { aligned, counted, hex } from "../../../support/index.js";
import { addSettings, blamingFlags, host, networkFlag, settingsOf } from "../flags/experiment.js";
import { repeated } from "../flags/repeated.js";
import { printWarnings } from "../host/errors.js";
import { EXIT, print, printError, printJson } from "../host/terminal.js";

interface ExecFlags extends Pick<ExecuteOptions, "network" | "seed" | "instructionBudget"> {
  readonly set?: string[];
  readonly trace?: boolean;
  readonly boot?: boolean;
  readonly json?: boolean;
}

export function addExec(program: Command, exit: (code: number) => void): Command {
  const command = program
    .command("exec <file> [settings...]")
    .usage("<file> [--set name=value ...] [options]")
    .description("Run one header through a lone handler")
    .option(
      "--set <name=value>",
      "Give a register, or a name such as router or dest, its value",
      repeated,
    )
    .option("--network <network>", "Take the program's names from this network")
    .option("--trace", "Show each instruction")
    .option("--boot", "Trace the control program that initialises the handler too");
  return addSettings(command, ["instructionBudget", "seed"]).action(
    (file: string, more: string[], flags: ExecFlags) => {
      const set = settingsOf([...(flags.set ?? []), ...more]);
      const result = blamingFlags(() =>
        execute(file, {
          ...flags,
          ...host(),
          network: networkFlag(flags.network),
          set,
          trace: flags.boot ? "boot" : flags.trace,
        }),
      );
      printWarnings(result.warnings);
      if (result.unset.length > 0)
        printError(`note: taken as 0, as --set gave no value: ${result.unset.join(", ")}`);
      if (flags.json) printJson(result);
      else print(execReport(result));
      exit(result.fault ? EXIT.fault : EXIT.done);
    },
  );
}

function execReport({
  trace,
  fault,
  candidates,
  instructions,
  waitCycles,
  registers,
  names,
}: ExecuteResult): string[] {
  const rows = Object.entries(registers)
    .filter(([name]) => /^R\d+$/.test(name))
    .map(([register, value]) => [
      register,
      names[register] === register ? "" : (names[register] ?? ""),
      String(value),
      `0x${hex(value, 8)}`,
    ]);
  const cost = `after ${counted(instructions, "instruction")}${waitCycles > 0 ? `, and ${counted(waitCycles, "cycle")} waiting for the local processor` : ""}`;
  const outcome = fault
    ? faultLines(fault, String)
    : candidates.map((each, at) =>
        at < candidates.length - 1
          ? `ALT port ${each.port}, class ${each.class}`
          : `OUT port ${each.port}, class ${each.class}, ${cost}`,
      );
  return [
    ...(trace ? [...traceLines(trace), ""] : []),
    ...outcome,
    "",
    ...aligned([["Register", "Name", "Value", ""], ...rows], [2]),
  ];
}
