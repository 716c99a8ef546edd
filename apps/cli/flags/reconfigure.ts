/** `--reconfigure`, which gives one of an experiment's steps. */
import { numberOrText } from "../../../reports/index.js";
import { InputError, quote } from "../../../support/index.js";
import { repeated } from "./repeated.js";

export const RECONFIGURE_FLAG = [
  "--reconfigure <cycle:step>",
  "Reshape the network at that cycle, as in 5000:split=0,ways=4,depth=2, 0:merge=8 or 9000:fold=3; may be repeated",
  repeated,
] as const;

export function reconfigureOf(steps: readonly string[]): object[] {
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
