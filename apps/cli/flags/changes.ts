/** The values of `--reprogram` and `--reconfigure`, which change the network as it runs. */
import { numberOrText } from "../../../support/index.js";
import { programArgument } from "./same-names.js";
import { malformed } from "./table.js";

export function parseReprogram(text: string): object {
  const [, cycle, program] = /^([^:]+):(.+)$/.exec(text) ?? [];
  if (!program) throw malformed("--reprogram", text, "CYCLE:PROGRAM, as in 5000:mesh-yx");
  return { cycle: numberOrText(cycle), program: programArgument(program) };
}

export function parseReconfigure(text: string): object {
  const [, cycle, settings = ""] = /^([^:=]+):(.+)$/.exec(text) ?? [];
  const pairs = settings.split(",").map((pair) => pair.split("=").map((word) => word.trim()));
  const form = "CYCLE:NAME=NUMBER, as in 5000:split=0,ways=4 or 5000:fold=3";
  if (pairs.some(({ length }) => length !== 2)) throw malformed("--reconfigure", text, form);
  const fields = [["cycle", cycle], ...pairs].map(([name, value]) => [name, numberOrText(value)]);
  return Object.fromEntries(fields) as object;
}
