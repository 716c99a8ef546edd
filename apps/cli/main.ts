/** The entry of the bundle that has every command. */
import { COMMANDS } from "./commands/catalogue.js";
import { runCommandLine } from "./run-command-line.js";

export const main = (args: string[]): Promise<number> => runCommandLine(COMMANDS, args);

export { study } from "../../studies/index.js";
export { saveAll } from "./startup/saved.js";
