/** How much memory a network may take: the least that the machine, a container, `ulimit` or Node's own flag allows. */
import { readFileSync } from "node:fs";
import { totalmem } from "node:os";
import { unlessFailed } from "./files.js";

/** What Node and Flitwork hold before they have a network, and about what each further thread does. */
export const RUNTIME_BYTES = 80 * 2 ** 20;
/** Node's own limit is at least this, so a flag that gives as much is there to raise it. */
const USUAL_HEAP_BYTES = 2 ** 31;

function procFile(name: string): string {
  return unlessFailed(() => readFileSync(`/proc/self/${name}`, "latin1")) ?? "";
}

/** The limit of `ulimit -v` or `ulimit -d`, and the bytes in use. Only Linux reports them. */
export function ulimit(kind: "address space" | "data size"): { most: number; used: number } {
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

export function availableBytes(): number {
  // With no container, this is 0, missing or enormous.
  const container = (process.constrainedMemory() as number | undefined) || Infinity;
  const lessRuntime = (cap: number): number => Math.max(cap - RUNTIME_BYTES, cap / 4);
  return (available ??=
    0.9 *
    Math.min(
      totalmem(),
      ...[container, loweredHeap()].map(lessRuntime),
      ...[ulimit("address space"), ulimit("data size")].map(({ most, used }) => most - used),
    ));
}
