/** The flags that make links and routers fail. */
import type { Command } from "commander";
import type { Failure } from "../../network/index.js";
import {
  InputError,
  counted,
  grouped,
  isMapping,
  parseInteger,
  quote,
} from "../../support/index.js";

export const FAULT_FLAGS = ["failLink", "failRouter", "failRandom", "faultSeed"] as const;

const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export function addFaultFlags(command: Command): Command {
  return command
    .option(
      "--fail-link <router:port[@cycle]>",
      "Fail that link, in both directions; may be repeated",
      repeated,
    )
    .option(
      "--fail-router <n[@cycle]>",
      "Fail that router, with its links and terminals; may be repeated",
      repeated,
    )
    .option(
      "--fail-random <n[@cycle]>",
      "Fail this many links, keeping the network connected",
      repeated,
    )
    .option("--fault-seed <n>", "Seed of that choice (default: 1)");
}

function numbersIn(
  flag: string,
  text: string,
  form: string,
  count: number,
): { numbers: number[]; cycle?: number } {
  const [place, ...times] = text.split("@");
  const [numbers, cycles] = [place.split(":"), times].map((parts) =>
    parts.map((part) => parseInteger(part) ?? NaN),
  );
  if (numbers.length === count && cycles.length <= 1 && ![...numbers, ...cycles].some(Number.isNaN))
    return { numbers, ...(cycles.length > 0 && { cycle: cycles[0] }) };
  throw new InputError(
    `${flag}: found ${quote(text)}; write ${form}, or ${form}@CYCLE, in numbers; flitwork describe gives those of named routers`,
  );
}

/** The experiment's faults, if any flag changes them. `written` are a file's. */
export function faultsFrom(
  flags: Readonly<Record<string, unknown>>,
  written: unknown,
): unknown[] | undefined {
  const each = (name: string): string[] => (flags[name] as string[] | undefined) ?? [];
  const given = [
    ...each("failLink").map((text) => {
      const {
        numbers: [router, port],
        ...when
      } = numbersIn("--fail-link", text, "ROUTER:PORT", 2);
      return { router, port, ...when };
    }),
    ...each("failRouter").map((text) => {
      const {
        numbers: [router],
        ...when
      } = numbersIn("--fail-router", text, "ROUTER", 1);
      return { router, ...when };
    }),
    ...each("failRandom").map((text) => {
      const {
        numbers: [random],
        ...when
      } = numbersIn("--fail-random", text, "COUNT", 1);
      return { random, ...when };
    }),
  ];
  if (typeof flags.faultSeed !== "string") return given.length > 0 ? given : undefined;
  const seed = parseInteger(flags.faultSeed) ?? flags.faultSeed;
  const faults: unknown[] = given.length > 0 ? given : [written ?? []].flat();
  const isRandom = (fault: unknown): fault is object => isMapping(fault) && "random" in fault;
  if (!faults.some(isRandom))
    throw new InputError("--fault-seed has no effect without --fail-random");
  return faults.map((fault) => (isRandom(fault) ? { ...fault, seed } : fault));
}

/** The flag that gave a fault's field. */
export function faultFlagOf(fault: unknown, field: unknown): string {
  if (field === "seed") return "--fault-seed";
  return isMapping(fault) && "random" in fault
    ? "--fail-random"
    : isMapping(fault) && "port" in fault
      ? "--fail-link"
      : "--fail-router";
}

export function failuresText(failures: readonly Failure[]): string {
  const shown = failures
    .slice(0, 8)
    .map(
      ({ router, port, cycle }) =>
        `${port === undefined ? `router ${router}` : `link ${router}:${port}`}${cycle > 0 ? ` at cycle ${grouped(cycle)}` : ""}`,
    );
  return (
    shown.join(", ") +
    (failures.length > shown.length
      ? `, and ${counted(failures.length - shown.length, "other")}`
      : "")
  );
}
