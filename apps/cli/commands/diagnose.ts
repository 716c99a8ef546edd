import type { Command } from "commander";
import { InputError } from "../../../support/index.js";
import { type Flags, addFirmwareOptions } from "../inputs.js";
import { addPlanOptions, wantsPlan, writePlan } from "./diagnose-plan.js";

export function addDiagnose(program: Command, exit: (code: number) => void): Command {
  const command = program
    .command("diagnose <network>")
    .description("Send test packets, and name the faulty part from what the terminals saw");
  return addPlanOptions(addFirmwareOptions(command)).action((network: string, flags: Flags) => {
    exit(wantsPlan(command) ? writePlan(network, flags) : locate(network, flags));
  });
}

function locate(network: string, _flags: Flags): number {
  throw new InputError(`${network} cannot be diagnosed yet`);
}
