import { imageOf } from "../assembler/index.js";
import { programsFor, selfContained } from "../programs/index.js";
import { InputError, unknownName } from "../support/index.js";
import { createTopology } from "../topology/index.js";
import { assembleProgram } from "./firmware.js";

/** A bundled program's text, with this network, at this size, first in its `.topology`. */
export function starterProgram(network: string, name?: string): string {
  const topology = createTopology(network);
  const programs = programsFor(topology.id);
  const program =
    name === undefined
      ? programs[0]
      : programs.find((each) => [name, `${topology.id}-${name}`].includes(each.name));
  if (!program)
    throw new InputError(
      unknownName(
        `${topology.id} program`,
        name ?? "",
        programs.map((each) => each.name),
      ),
    );
  imageOf(assembleProgram(program.name, { network: topology }, {}));
  const first = network.includes(":") ? topology.name : topology.id;
  const others = program.topologies.filter((id) => id !== topology.id);
  return selfContained(program.file).replace(
    /^\.topology .*$/m,
    `.topology ${[first, ...others].join(", ")}`,
  );
}
