/** The values of `--reprogram` and `--reconfigure`, which change the network as it runs. */
import { InputError, numberOrText, quote } from "../../../support/index.js";

export function parseReprogram(changes: readonly string[]): object[] {
  return changes.map((change) => {
    const [, cycle, program] = /^([^:]+):(.+)$/.exec(change) ?? [];
    if (!program)
      throw new InputError(
        `--reprogram: found ${quote(change)}; write CYCLE:PROGRAM, as in 5000:mesh-yx`,
      );
    return { cycle: numberOrText(cycle), program };
  });
}

export function parseReconfigure(steps: readonly string[]): object[] {
  return steps.map((step) => {
    const [, cycle, settings = ""] = /^([^:=]+):(.+)$/.exec(step) ?? [];
    const pairs = settings.split(",").map((pair) => pair.split("=").map((word) => word.trim()));
    if (pairs.some(({ length }) => length !== 2))
      throw new InputError(
        `--reconfigure: found ${quote(step)}; write CYCLE:NAME=NUMBER, as in 5000:split=0,ways=4 or 5000:fold=3`,
      );
    const fields = [["cycle", cycle], ...pairs].map(([name, value]) => [name, numberOrText(value)]);
    return Object.fromEntries(fields) as object;
  });
}
