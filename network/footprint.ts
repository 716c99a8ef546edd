import type { Image } from "../isa/index.js";
import { bytesOfWheels, bytesPerLane, matrixBytes } from "../router/index.js";
import { InputError } from "../support/index.js";
import type { Graph, Topology } from "../topology/index.js";
import { tableWidths } from "./firmware/constants.js";
import type { RouterSettings } from "./settings.js";

/** Counts the graph, its builder, and the core's and the probes' records of a port. */
const BYTES_PER_PORT = 160;
/** Keeps every array's length, and every number that an allocator compares, within 30 bits. */
const MOST_BYTES = 12 * 2 ** 30;

function formatBytes(bytes: number): string {
  return bytes < 2 ** 30
    ? `${Math.ceil(bytes / 2 ** 20)} MiB`
    : `${(bytes / 2 ** 30).toFixed(1)} GiB`;
}

/** A router has a matrix for each thing that its inputs contend for. */
function bytesOfMatrices(
  { routers, firstInput, firstOutput }: Graph,
  { core, vcs, outputSpeedup, sharedBus }: RouterSettings,
): number {
  const hasBuses = sharedBus !== "none";
  let bytes = 0;
  for (let router = 0; router < routers; router++) {
    const inputs = firstInput[router + 1] - firstInput[router];
    const outputs = firstOutput[router + 1] - firstOutput[router];
    const matrices =
      core === "slotted"
        ? outputs + (hasBuses || vcs > 1 ? inputs : 0)
        : outputs * (vcs + outputSpeedup) + Number(hasBuses);
    bytes += matrices * matrixBytes(inputs, vcs);
  }
  return bytes;
}

const countPorts = ({ routers, blueprint }: Topology): number =>
  blueprint.totalPorts ?? routers * blueprint.portsPerRouter;

export function checkBytes(name: string, bytes: number, limit: number, remedy: string): void {
  if (bytes <= limit) return;
  throw new InputError(
    `${name} needs an estimated ${formatBytes(bytes)} of memory, past the limit of ${formatBytes(limit)} that is available; use ${remedy}`,
  );
}

/** For work that needs the graph but no firmware, and keeps `bytesPerPort` of its own. */
export function checkGraphFootprint(
  topology: Topology,
  availableBytes: number,
  bytesPerPort = 0,
): void {
  const bytes = countPorts(topology) * (BYTES_PER_PORT / 2 + bytesPerPort);
  checkBytes(topology.name, bytes, Math.min(availableBytes, MOST_BYTES), "a smaller network");
}

/** Returns the estimated bytes, and refuses a network that will not fit before its graph is built. Following one route needs no `core`. */
export function checkFootprint(
  topology: Topology,
  image: Image,
  core: RouterSettings | undefined,
  availableBytes: number,
): number {
  const { routers, terminals } = topology;
  const ports = countPorts(topology);
  const vcs = core?.vcs ?? 0;
  const lanes = (ports + terminals) * vcs;
  const widths = tableWidths(image, topology.facts);
  const constants =
    4 * (routers * widths.router + ports * (image.classes * widths.site + widths.state));
  const bytes =
    (core ? lanes * bytesPerLane(core) : 0) +
    (core && core.core !== "slotted" ? bytesOfWheels(core, ports + terminals) : 0) +
    ports * (vcs > 0 ? BYTES_PER_PORT : BYTES_PER_PORT / 2) +
    2 * constants;
  const limit = Math.min(availableBytes, MOST_BYTES);
  // Matrices grow as the cube of a router's size, so only the graph can tell. It is built once it is known to fit.
  const matrices =
    bytes <= limit && core?.arbiter === "matrix" ? bytesOfMatrices(topology.graph, core) : 0;
  const remedy = vcs > 1 ? "a smaller network or fewer virtual channels" : "a smaller network";
  const arbiter = matrices > 0 ? "another arbiter than matrix, or " : "";
  checkBytes(topology.name, bytes + matrices, limit, arbiter + remedy);
  return bytes + matrices;
}
