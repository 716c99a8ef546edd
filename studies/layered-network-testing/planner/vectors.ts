/** Step 3: a code for each path, so that paths with adjacent nets differ, and each carries both a 0 and a 1. */
import { type Configuration, pathsByNet } from "./network.js";

/** Greedily, the path with the most conflicts first. Colours count from 0. */
export function colourPaths(paths: Configuration, partners: readonly number[][]): number[] {
  const pathOf = pathsByNet(paths);
  const conflicts = paths.map((path, at) => {
    const others = path.flatMap((net) => partners[net].map((other) => pathOf.get(other) ?? at));
    return [...new Set(others)].filter((other) => other !== at);
  });
  const colours = paths.map(() => -1);
  for (const at of [...paths.keys()].sort((a, b) => conflicts[b].length - conflicts[a].length)) {
    const taken = new Set(conflicts[at].map((other) => colours[other]));
    for (colours[at] = 0; taken.has(colours[at]);) colours[at]++;
  }
  return colours;
}

/** Each has a bit for each vector. */
export function codesFor(colours: readonly number[]): string[] {
  const vectors = Math.ceil(Math.log2(new Set(colours).size + 2));
  return colours.map((colour) => (colour + 1).toString(2).padStart(vectors, "0"));
}
