/** Runs many commands under one hardship. They share a process, as starting Node would take most of the time. */
import { spawnSync } from "node:child_process";
import { dirname, join } from "node:path";
import { CLI } from "../helpers.js";

/** It loads the bundle as the command line's entry does, and only then becomes the user. */
const DRIVER = `
const [file, dist, commands, user] = JSON.parse(process.argv[1]);
const bundle = {};
vm.runInThisContext(fs.readFileSync(file, "latin1"))(bundle, require("node:module").createRequire(file), dist);
if (user) process.setuid(user);
(async () => {
  for (const command of commands)
    fs.writeSync(2, "\\0" + (await bundle.exports.main(command.split(" "))) + "\\0");
})();`;

/** `shell` is a line of `sh`, in which `"$@"` stands for them all. Gives each one's exit code and standard error. */
export function inTurn(
  commands,
  { cwd, shell = '"$@"', dist = dirname(CLI), user = 0, nodeFlags = [] },
) {
  const node = [
    process.execPath,
    ...nodeFlags,
    "-e",
    DRIVER,
    JSON.stringify([join(dirname(CLI), "cli.cjs"), dist, commands, user]),
  ];
  const { stderr } = spawnSync("sh", ["-c", shell, "sh", ...node], {
    cwd,
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined },
    stdio: ["ignore", "ignore", "pipe"],
    encoding: "utf8",
    timeout: 100_000,
  });
  const parts = stderr.split("\0");
  return commands.map((command, at) => ({
    command,
    status: Number(parts[2 * at + 1]),
    stderr: parts[2 * at],
  }));
}
