/** `bufferDepths` or `parkingPackets`: an expression, as a program's constants have, that gives each queue its depth. */
import { assemble } from "../../../assembler/index.js";
import { RegisterValues, ValueError } from "../../../emulator/index.js";
import { emptySite } from "../../../isa/index.js";
import { InputError, LIMITS, grouped, quote } from "../../../support/index.js";
import type { Topology } from "../../../topology/index.js";

/** The depth at a port must be at least `least`. */
export function compileDepths(
  text: string,
  topology: Topology,
  least: number,
  field = "bufferDepths",
): (router: number, port: number) => number {
  const refuse = (problem: string): never => {
    throw new InputError(`in ${quote(text)}: ${problem}`, [field]);
  };
  const source = `.const port = inport\n.const depth = ${text.replace(/\s+/g, " ")}\nCMP port, depth\nOUT 0\n`;
  const { image, diagnostics } = assemble(source, { network: topology });
  if (!image)
    return refuse(diagnostics.find(({ severity }) => severity === "error")?.message ?? "");
  const { constants } = image.program;
  const site = emptySite();
  const values = new RegisterValues(constants, {
    image,
    facts: topology.facts,
    site,
    random: () => 0,
  });
  const found = new Int32Array(constants.length);
  return (router, port) => {
    Object.assign(site, { router, inport: port });
    try {
      values.evaluateAll(found, 0);
    } catch (error) {
      if (!(error instanceof ValueError)) throw error;
      refuse(`at router ${router}, port ${port}: ${error.message}`);
    }
    const depth = found[constants.findIndex(({ name }) => name === "depth")];
    if (depth >= least && depth <= LIMITS.flits) return depth;
    return refuse(
      `it is ${depth} at router ${router}, port ${port}, but must be from ${least} to ${grouped(LIMITS.flits)}`,
    );
  };
}
