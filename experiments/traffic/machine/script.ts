/** A machine's `address` or `issue`: an expression, as a program's constants have, of the processor and the slot. */
import { assemble } from "../../../assembler/index.js";
import { ArithmeticError, type Fact, bind } from "../../../isa/index.js";
import type { Script } from "../../../network/index.js";
import { LIMITS, grouped, quote } from "../../../support/index.js";
import type { Roles } from "../../../topology/index.js";
import { refuseMachine } from "./schema.js";

/** So many values are tried before the run, to find a mistake early. */
const MOST_TRIED = 2 ** 16;

export function compileScript(
  field: "address" | "issue",
  written: number | string,
  { processors, memories }: Roles,
  accesses: number | undefined,
): Script {
  const text = String(written).replace(/\s+/g, " ");
  const values: Record<string, number> = {
    processor: 0,
    slot: 0,
    processors: processors.count,
    memories: memories.count,
    ...(accesses && { accesses }),
  };
  const refuse = (problem: string): never => refuseMachine(field, `in ${quote(text)}: ${problem}`);
  const unknown = (): never => refuse(`it may use only ${Object.keys(values).join(", ")}`);
  const facts = Object.keys(values).map((name): [string, Fact] => [
    name,
    { name, time: "packet", meaning: name, value: () => values[name] },
  ]);
  const { image, diagnostics } = assemble(`.header scripted = ${text}\nOUT scripted\n`, {
    network: { id: "machine", name: "a machine", routers: 1, facts: new Map(facts) },
  });
  if (!image)
    return refuse(
      diagnostics
        .find(({ severity }) => severity === "error")
        ?.message.replace("here: dest, ", "here: ") ?? "",
    );
  const evaluate = bind(image.headers[0].value, {
    fact: (name) => (name in values ? () => values[name] : unknown()),
    earlier: unknown,
    table: unknown,
    random: unknown,
  });
  const script: Script = (processor, slot) => {
    values.processor = processor;
    values.slot = slot;
    try {
      const value = evaluate();
      if (field === "address" || value < LIMITS.cycles) return value;
      throw new ArithmeticError(
        `it is ${grouped(value)}, but must be below ${grouped(LIMITS.cycles)}`,
      );
    } catch (error) {
      if (!(error instanceof ArithmeticError)) throw error;
      return refuse(`at processor ${processor}, slot ${slot}: ${error.message}`);
    }
  };
  const slots = Math.min(accesses ?? 1, MOST_TRIED / processors.count);
  for (let slot = 0; slot < slots; slot++)
    for (let processor = 0; processor < processors.count; processor++) script(processor, slot);
  return script;
}
