/** Times whole processes. Rivals take turns, so that a change in the machine's speed reaches both. */
import { spawn, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const CLI = fileURLToPath(new URL("../../dist/flitwork.cjs", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "flitwork-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

// With this set, Node reads and parses a certificate bundle before it runs any script.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

export function scratchFile(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

export function timed(command, args, cwd = undefined) {
  const start = performance.now();
  const { stdout, stderr, status, error } = spawnSync(command, args, {
    cwd,
    env,
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  if (error) throw new Error(`cannot run ${command}: ${error.message}`);
  return { seconds: (performance.now() - start) / 1000, stdout, stderr, status };
}

export function flitworkProcess(args, { nodeFlags = [], cwd = undefined, cli = CLI } = {}) {
  return timed(process.execPath, [...nodeFlags, cli, ...args.map(String)], cwd);
}

/** The same, for a command that must end with the status `expect`. */
export function flitwork(args, { expect = 0, ...options } = {}) {
  const result = flitworkProcess(args, options);
  if (result.status !== expect)
    throw new Error(`flitwork ${args.join(" ")} exited with ${result.status}:\n${result.stderr}`);
  return result;
}

/** On Linux, `maxRSS` starts at that of the parent process. */
const PEAK_PROBE = `process.on("exit", () => {
  const status = process.platform === "linux" && require("node:fs").readFileSync("/proc/self/status", "utf8");
  console.error("peak", status ? /VmHWM:\\s*(\\d+)/.exec(status)[1] : String(process.resourceUsage().maxRSS));
  console.error("cpu", String(process.cpuUsage().user + process.cpuUsage().system));
});`;

/** A command's result, with the most memory that it held, and the time of all its threads. */
export function measured(args, { nodeFlags = [], ...options } = {}) {
  const probe = scratchFile("peak.cjs", PEAK_PROBE);
  const result = flitwork(args, { ...options, nodeFlags: [...nodeFlags, "--require", probe] });
  const figure = (name) => Number(new RegExp(`^${name} (\\d+)`, "m").exec(result.stderr)[1]);
  return { ...result, mebibytes: figure("peak") / 1024, cpuSeconds: figure("cpu") / 1e6 };
}

/** A peer's process, with the most memory that Linux saw it hold. It is stopped once it has printed what `isEnough` awaits. */
export function watched(command, args, isEnough = () => false) {
  return new Promise((resolve, reject) => {
    const start = performance.now();
    const child = spawn(command, args, { env, cwd: folder, stdio: ["ignore", "pipe", "ignore"] });
    const result = { stdout: "", seconds: 0, mebibytes: NaN };
    const looking = setInterval(() => {
      try {
        const peak = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, "utf8"));
        if (peak) result.mebibytes = Number(peak[1]) / 1024;
      } catch {
        clearInterval(looking);
      }
    }, 100);
    child.stdout.on("data", (text) => {
      if (child.killed) return;
      result.stdout += text;
      result.seconds = (performance.now() - start) / 1000;
      if (isEnough(result.stdout)) child.kill();
    });
    child.on("error", (error) => reject(new Error(`cannot run ${command}: ${error.message}`)));
    child.on("close", () => {
      clearInterval(looking);
      resolve(result);
    });
  });
}

/** Each flit's visit to a router, over a whole run. A packet that is still in flight counts as half. */
export function flitHopsOf({ experiment, packets, meanHops }) {
  return experiment.packetFlits * (packets.delivered + packets.inFlight / 2) * (meanHops + 1);
}

/** A run that must not saturate: its result, and the whole process's time and peak memory. */
export function simulated(args) {
  const { seconds, mebibytes, stdout } = measured(["run", ...args, "--json"]);
  const result = JSON.parse(stdout);
  if (!["ok", "inconclusive"].includes(result.status))
    throw new Error(`flitwork run ${args.join(" ")} is ${result.status}`);
  return { ...result, seconds, mebibytes, nanoseconds: (1e9 * seconds) / flitHopsOf(result) };
}

export function median(values) {
  return values.toSorted((a, b) => a - b)[(values.length - 1) >> 1];
}

/** The median seconds of each action, over `rounds` in which they take turns. */
export function medians(rounds, actions) {
  const times = Array.from({ length: rounds }, () => actions.map((action) => action().seconds));
  return actions.map((_, at) => median(times.map((round) => round[at])));
}

export function verdict(isMet, target) {
  if (!isMet) process.exitCode = 1;
  return `${isMet ? "meets" : "MISSES"} ${target}`;
}
