/** How much memory a network may take: the least that the machine, a container, `ulimit` or Node's own flag allows. */
import { existsSync, readFileSync } from "node:fs";
import { totalmem } from "node:os";
import { InputError } from "../../../support/index.js";
import { unlessFailed } from "./unless-failed.js";
import { setV8Flag } from "./v8-flags.js";

/** What Node and Flitwork hold before they have a network, and about what each further thread does. */
export const RUNTIME_BYTES = 80 * 2 ** 20;
/** Node's own limit is at least this, so a flag that gives as much is there to raise it. */
const USUAL_HEAP_BYTES = 2 ** 31;
/** What V8's young generation grows by, once a command is under way. */
const YOUNG_BYTES = 48 * 2 ** 20;
/** One collection may move this much into the old generation. */
const LEAST_SPARE_BYTES = 24 * 2 ** 20;
const ULIMITS = ["address space", "data size"] as const;

export const OUT_OF_MEMORY =
  "there is not enough memory for this; use a smaller network or less output";

/** Gives nothing for a file that this system does not have. */
function systemFile(path: string): string {
  return (existsSync(path) && unlessFailed(() => readFileSync(path, "latin1"))) || "";
}

const procFile = (name: string): string => systemFile(`/proc/self/${name}`);

/** For each version of control groups: its line of `/proc/self/cgroup`, where it is mounted, and the files that hold limits. */
const CONTROL_GROUPS = [
  [/^0::(.*)/m, "/sys/fs/cgroup", ["memory.max", "memory.high"]],
  [/^\d+:(?:[^:]*,)?memory(?:,[^:]*)?:(.*)/m, "/sys/fs/cgroup/memory", ["memory.limit_in_bytes"]],
] as const;

/**
 * The least limit of this process's control group and of the groups above it. Slurm and systemd put the limit on a
 * parent of the process's own group, which is the only one that Node looks at.
 */
export function controlGroupLimit(read: (path: string) => string = systemFile): number {
  const membership = read("/proc/self/cgroup");
  let least = Infinity;
  for (const [line, mount, files] of CONTROL_GROUPS) {
    const groups = line.exec(membership)?.[1].replace(/\/$/, "").split("/") ?? [];
    for (; groups.length > 0; groups.pop())
      for (const file of files)
        least = Math.min(least, Number(read(`${mount}${groups.join("/")}/${file}`)) || Infinity);
  }
  return least;
}

/** The limit of `ulimit -v` or `ulimit -d`, and the bytes in use. Only Linux reports them. */
export function ulimit(kind: (typeof ULIMITS)[number]): { most: number; used: number } {
  const most = Number(new RegExp(`^Max ${kind} +(\\d+)`, "m").exec(procFile("limits"))?.[1]);
  if (!most) return { most: Infinity, used: 0 };
  const figure = kind === "data size" ? /^VmData:\s*(\d+)/m : /^VmSize:\s*(\d+)/m;
  return { most, used: 1024 * Number(figure.exec(procFile("status"))?.[1] ?? 0) };
}

/** Arrays are outside the heap, but whoever lowers its limit means the whole process to keep to that. */
function loweredHeap(): number {
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(" ");
  const given = [...flags.matchAll(/--max[-_]old[-_]space[-_]size[= ](\d+)/g)].at(-1);
  const bytes = Number(given?.[1]) * 2 ** 20;
  return bytes > 0 && bytes < USUAL_HEAP_BYTES ? bytes : Infinity;
}

let available: number | undefined;

/** For a command, which also has V8 keep to any cap. */
export function availableBytes(): number {
  if (available !== undefined) return available;
  const cap = measureCap();
  if (cap < 2 * USUAL_HEAP_BYTES) collectGarbageSooner();
  return (available = memoryLimit(cap));
}

/** The same figure for the library, which leaves V8's settings to the program that calls it. */
export function memoryLimit(cap = measureCap()): number {
  return 0.9 * Math.min(totalmem(), cap);
}

function measureCap(): number {
  // With no container, this is 0, missing or enormous.
  const container = (process.constrainedMemory() as number | undefined) || Infinity;
  const lessRuntime = (cap: number): number => Math.max(cap - RUNTIME_BYTES, cap / 4);
  const lessYoung = (left: number): number => Math.max(left - YOUNG_BYTES, left / 2);
  return Math.min(
    ...[container, controlGroupLimit(), loweredHeap()].map(lessRuntime),
    ...ULIMITS.map(ulimit).map(({ most, used }) => lessYoung(most - used)),
  );
}

/** V8 knows nothing of most caps. Between collections it lets its heap grow fourfold, so garbage alone could pass one. */
function collectGarbageSooner(): void {
  setV8Flag("--heap-growing-percent=20");
}

/**
 * Refuses to go on when a `ulimit` is nearly reached, for work whose size cannot be told beforehand.
 * V8 ends the process, with no error to catch, if its heap cannot grow.
 */
export function checkMemoryLeft(): void {
  if (ULIMITS.map(ulimit).some(({ most, used }) => most - used < LEAST_SPARE_BYTES))
    throw new InputError(OUT_OF_MEMORY);
}
