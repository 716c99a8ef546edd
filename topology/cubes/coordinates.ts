/** What networks share whose nodes are numbered by coordinates, with dimension 0 least significant. */
import { ArithmeticError, type Fact, within } from "../../isa/index.js";
import { digitOf } from "../digits.js";
import { fixedFact, functionFact } from "../facts.js";

/** `count` ports from `first`, as a blueprint lists them. */
export function portRange(first: number, count: number): string {
  return count === 1 ? `${first}` : `${first} to ${first + count - 1}`;
}

/** The distance between the numbers of neighbours in each dimension, and then the node count. */
export function computeStrides(radices: readonly number[]): number[] {
  const strides = [1];
  radices.forEach((radix, i) => strides.push(strides[i] * radix));
  return strides;
}

/** `k`, `n`, `radix(i)` and `coord(node, i)`, for nodes numbered by these radices. */
export function coordinateFacts(radices: readonly number[]): Fact[] {
  const strides = computeStrides(radices);
  const dimension = (i: number): number => within("a dimension", i, 0, radices.length - 1);
  return [
    {
      name: "k",
      time: "assembly",
      meaning: "Routers along each dimension",
      value() {
        if (radices.every((radix) => radix === radices[0])) return radices[0];
        throw new ArithmeticError(
          `k has no one value, since the radices differ (${radices.join(", ")}); use radix(i)`,
        );
      },
    },
    fixedFact("n", "Dimensions", radices.length),
    {
      name: "radix",
      time: "assembly",
      parameters: ["i"],
      meaning: "Routers along dimension i",
      value: (_, i) => radices[dimension(i)],
    },
    {
      name: "coord",
      time: "assembly",
      parameters: ["node", "i"],
      meaning: "The coordinate of a router or terminal in dimension i",
      value(_, node, i) {
        within("a node", node, 0, strides[radices.length] - 1);
        return ((node / strides[dimension(i)]) | 0) % radices[i];
      },
    },
  ];
}

/** `along(i)`, where port 0 is the terminal's and each dimension has one port after it. */
export function alongFact(dimensions: number, meaning: string): Fact {
  return functionFact("along", { i: dimensions }, meaning, (i) => i + 1);
}

/** `packed(node, width)`. A leading one in the XOR of two of these is in the lowest dimension that differs. */
export function packedFact(k: number, n: number): Fact {
  const [narrowest, widest] = [Math.ceil(Math.log2(k)), Math.floor(32 / n)];
  return {
    name: "packed",
    time: "assembly",
    parameters: ["node", "width"],
    meaning: "A node's coordinates in fields of this many bits, with dimension 0 leftmost",
    value(_, node, width) {
      within("a node", node, 0, k ** n - 1);
      const field = 2 ** within("the width of packed", width, narrowest, widest);
      let packed = 0;
      for (let i = 0; i < n; i++) packed = packed * field + digitOf(node, k, i);
      return packed;
    },
  };
}
