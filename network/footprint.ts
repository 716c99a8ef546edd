import type { Image } from "../isa/index.js";
import { type CoreSize, bytesPerLane } from "../router/index.js";
import { InputError } from "../support/index.js";
import type { Topology } from "../topology/index.js";
import { tableWidths } from "./firmware/constants.js";

/** The graph, the core's and the probes' records of a port, and the graph's builder. */
const BYTES_PER_PORT = 160;
/** Keeps every array's length, and every number that an allocator compares, within 30 bits. */
const MOST_BYTES = 12 * 2 ** 30;

function sizeOf(bytes: number): string {
  return bytes < 2 ** 30
    ? `${Math.ceil(bytes / 2 ** 20)} MiB`
    : `${(bytes / 2 ** 30).toFixed(1)} GiB`;
}

/** Refuses, before the graph is built, a network that will not fit. A route needs no `core`. */
export function checkFootprint(
  topology: Topology,
  image: Image,
  core: CoreSize | undefined,
  availableBytes: number,
): void {
  const { routers, terminals, blueprint, name } = topology;
  const ports = blueprint.totalPorts ?? routers * blueprint.portsPerRouter;
  const vcs = core?.vcs ?? 0;
  const lanes = (ports + terminals) * vcs;
  const widths = tableWidths(image, topology.facts);
  const constants =
    4 * (routers * widths.router + ports * (image.classes * widths.site + widths.state));
  const bytes =
    (core ? lanes * bytesPerLane(core) : 0) +
    ports * (vcs > 0 ? BYTES_PER_PORT : BYTES_PER_PORT / 2) +
    2 * constants;
  const limit = Math.min(availableBytes, MOST_BYTES);
  if (bytes <= limit) return;
  const remedy = vcs > 1 ? "a smaller network or fewer virtual channels" : "a smaller network";
  throw new InputError(
    `${name} needs an estimated ${sizeOf(bytes)} of memory, past the limit of ${sizeOf(limit)} that is available; use ${remedy}`,
  );
}
