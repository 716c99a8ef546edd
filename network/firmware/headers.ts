/** A new packet's header registers. Those that depend only on the destination are computed once for each. */
import { type Environment, RegisterValues } from "../../emulator/index.js";
import { listTerms } from "../../isa/index.js";

const MOST_KEPT_VALUES = 2 ** 22;

export function readsOnlyDestination({
  image,
  facts,
}: Pick<Environment, "image" | "facts">): boolean {
  return image.headers
    .flatMap(({ value }) => listTerms(value))
    .every(({ kind, name }) =>
      kind === "fact" ? name === "dest" || facts.get(name)?.time === "assembly" : kind !== "random",
    );
}

/** Writes the header for the packet that the environment's `site` describes. Throws a `ValueError` if it has none. */
export type HeaderWriter = (target: Int32Array, at: number) => void;

export function createHeaderWriter(environment: Environment, terminals: number): HeaderWriter {
  const { site, image } = environment;
  const values = new RegisterValues(image.headers, environment);
  const width = image.headers.length;
  if (terminals * width > MOST_KEPT_VALUES || !readsOnlyDestination(environment))
    return (target, at) => values.evaluateAll(target, at);
  const isKept = new Uint8Array(terminals);
  const kept = new Int32Array(terminals * width);
  return (target, at) => {
    const { dest } = site;
    if (isKept[dest] === 0) values.evaluateAll(kept, dest * width);
    isKept[dest] = 1;
    for (let each = 0; each < width; each++) target[at + each] = kept[dest * width + each];
  };
}
