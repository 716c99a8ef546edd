/** The slowest refusal of each limit, among the commands that could meet it, under a cap of 512 MiB. */
import { dirname } from "node:path";
import { aligned } from "../../support/index.js";
import { FILES, PAST_LIMITS } from "../release/past-limits.js";
import { measured, scratchFile, verdict } from "./measure.js";

export function limits() {
  const [cwd] = Object.entries(FILES).map(([name, text]) => dirname(scratchFile(name, text)));
  const options = { expect: 2, cwd, nodeFlags: ["--max-old-space-size=512"] };
  const rows = PAST_LIMITS.map(([, , commands]) => {
    const all = commands.map((command) => ({ command, ...measured(command.split(" "), options) }));
    const { command, cpuSeconds } = all.reduce((a, b) => (b.cpuSeconds > a.cpuSeconds ? b : a));
    const peak = Math.max(...all.map(({ mebibytes }) => mebibytes));
    const isMet = cpuSeconds < 1 && peak < 512;
    return [command, cpuSeconds.toFixed(2), peak.toFixed(0), verdict(isMet, "1 s and 512 MiB")];
  });
  return aligned([["Slowest command", "CPU seconds", "Most MiB", ""], ...rows], [1, 2]);
}
