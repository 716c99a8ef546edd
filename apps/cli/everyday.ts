/** The entry of a bundle of half the size, which starts sooner. It has the commands in `EVERYDAY`, and what threads run. */
import { ASM_COMMAND } from "./commands/firmware/asm.js";
import { EXEC_COMMAND } from "./commands/firmware/exec.js";
import { ROUTE_COMMAND } from "./commands/firmware/route.js";
import { VERIFY_COMMAND } from "./commands/firmware/verify.js";
import { RUN_COMMAND } from "./commands/simulate/run.js";
import { runCommandLine } from "./run-command-line.js";
import type { EVERYDAY } from "./startup/everyday-names.js";
import type { Subcommand } from "./subcommand.js";

const COMMANDS: Record<(typeof EVERYDAY)[number], Subcommand> = {
  run: RUN_COMMAND,
  route: ROUTE_COMMAND,
  verify: VERIFY_COMMAND,
  exec: EXEC_COMMAND,
  asm: ASM_COMMAND,
};

export const main = (args: string[]): Promise<number> =>
  runCommandLine(Object.values(COMMANDS), args);

export { runPoint } from "./sweep/pool.js";
export { runInWorker } from "./threads/run-threads.js";
export { verifyInWorker } from "./threads/verify-helper.js";
