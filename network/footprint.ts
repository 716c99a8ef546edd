import type { Image } from "../isa/index.js";
import { BYTES_PER_LANE } from "../router/index.js";
import { InputError } from "../support/index.js";
import type { Topology } from "../topology/index.js";
import { tableWidths } from "./firmware/constants.js";

/** The graph, the core's and the probes' records of a port, and the graph's builder. */
const BYTES_PER_PORT = 160;
/** A lane is known by its offset in one array of 32-bit integers. */
const MOST_LANES = 2 ** 27 - 1;

function sizeOf(bytes: number): string {
  return bytes < 2 ** 30
    ? `${Math.ceil(bytes / 2 ** 20)} MiB`
    : `${(bytes / 2 ** 30).toFixed(1)} GiB`;
}

/** Refuses, before the graph is built, a network that will not fit. With no `vcs`, no core is built. */
export function checkFootprint(
  topology: Topology,
  image: Image,
  vcs: number,
  availableBytes: number,
): void {
  const { routers, terminals, blueprint, name } = topology;
  const ports = routers * blueprint.portsPerRouter;
  const lanes = (ports + terminals) * vcs;
  const widths = tableWidths(image, topology.facts);
  const constants =
    4 * (routers * widths.router + ports * (image.classes * widths.site + widths.state));
  const bytes =
    lanes * BYTES_PER_LANE +
    ports * (vcs > 0 ? BYTES_PER_PORT : BYTES_PER_PORT / 2) +
    2 * constants;
  const limit =
    lanes > MOST_LANES ? Math.min(availableBytes, MOST_LANES * BYTES_PER_LANE) : availableBytes;
  if (bytes <= limit) return;
  const remedy = vcs > 1 ? "a smaller network or fewer virtual channels" : "a smaller network";
  throw new InputError(
    `${name} needs an estimated ${sizeOf(bytes)} of memory, past the limit of ${sizeOf(limit)} that is available; use ${remedy}`,
  );
}
