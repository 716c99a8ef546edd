/** Which connections the modified Zeta network passes at once: by Chung's Theorem 3, and by following them. */
import { upTo } from "../../support/index.js";
import { mod } from "../../topology/index.js";
import { firstRoute, loadFirmware } from "../routes.js";

/** Each source's destination, or `IDLE`. */
export type Connections = readonly number[];
export const IDLE = -1;

export const rzetaOf = (n: number, alternates = 1): string =>
  `rzeta:n=${n},alternates=${alternates}`;

export function reversed(value: number, bits: number): number {
  return upTo(bits).reduce((result, bit) => 2 * result + ((value >> bit) & 1), 0);
}

/** The paper's B. Bit `i` is 1 if the path enters stage `i + 1` by the lower regular input. */
export function backwardTag(n: number, source: number, destination: number): number {
  return (source + reversed(~destination, n)) % 2 ** n;
}

/** Theorem 3: the 2^i sources whose paths can first meet this one in stage `i + 1` must part from it there. */
export function passesByTheorem(n: number, connections: Connections): boolean {
  const wanted = connections.filter((destination) => destination !== IDLE);
  const isClear = (source: number, destination: number): boolean => {
    const tag = backwardTag(n, source, destination);
    for (let i = 0; i <= n - 3; i++) {
      const first = source - (tag % 2 ** i) + ((tag >> i) & 1 ? -1 : 1) * 2 ** i;
      for (let rival = first; rival < first + 2 ** i; rival++) {
        const other = connections[mod(rival, 2 ** n)];
        if (other !== IDLE && other >> (n - i - 2) === destination >> (n - i - 2)) return false;
      }
    }
    return true;
  };
  return (
    new Set(wanted).size === wanted.length &&
    connections.every((destination, source) => destination === IDLE || isClear(source, destination))
  );
}

/** The routes that the firmware takes. */
export class Zeta {
  /** By source and destination: the row, the input port, and the network's output, in each stage. */
  readonly routes: Record<"rows" | "inports" | "outputs", number[]>[][];

  constructor(n: number) {
    const firmware = loadFirmware({ network: rzetaOf(n, 0) });
    const { firstInput } = firmware.topology.graph;
    this.routes = upTo(2 ** n).map((source) =>
      upTo(2 ** n).map((destination) => {
        const { visits } = firstRoute(firmware, source, destination);
        return {
          rows: visits.map(({ router }) => router % 2 ** n),
          inports: visits.map(({ router, input }) => input - firstInput[router]),
          outputs: visits.map(({ output }) => output),
        };
      }),
    );
  }

  /** No two connections want one link. */
  passes(connections: Connections): boolean {
    const taken = new Set<number>();
    return connections.every(
      (destination, source) =>
        destination === IDLE ||
        this.routes[source][destination].outputs.every(
          (output) => taken.size < taken.add(output).size,
        ),
    );
  }
}
