/** BookSim2's `classes`, where there are several. Each is a flow, with a queue of its own at every terminal. */
import type { Config } from "../../formats/index.js";
import { LIMITS, toDigits } from "../../support/index.js";
import type { ExperimentInput } from "../schema/experiment.js";
import type { SyntheticTraffic } from "../traffic/catalogue.js";
import type { FlowSpec } from "../traffic/flows/schema.js";
import { parseCall, parseIntegers, readOfClass } from "./patterns.js";

/** As a flow has it, as in `hotspot:terminal=1,terminal=2,fraction=1`. */
function patternText(traffic: SyntheticTraffic): string {
  const { pattern, terminals, weights, radices, fraction, group, seed } = traffic;
  const options = { terminal: terminals, weight: weights, radix: radices, fraction, group, seed };
  const written = Object.entries(options).flatMap(([name, values = []]) =>
    [values].flat().map((value) => `${name}=${value}`),
  );
  return written.length > 0 ? `${pattern}:${written.join()}` : `${pattern}`;
}

function refuseWithClasses(config: Config, key: string, what: string): never {
  return config.refuse(
    key,
    `${what} are modelled only with one class, but classes = ${config.text("classes")}`,
  );
}

function readClass(
  config: Config,
  pattern: SyntheticTraffic,
  at: number,
): { flow: FlowSpec; rate: number } {
  const numberOf = (key: string, least: number): number =>
    config.numberIn(key, readOfClass(config, key, at), least);
  if (numberOf("use_read_write", -Infinity) !== 0)
    refuseWithClasses(config, "use_read_write", "replies");
  if (parseCall(config, "injection_process", at)[0] !== "bernoulli")
    refuseWithClasses(config, "injection_process", "processes other than bernoulli");
  const sizes = readOfClass(config, "packet_size", at);
  const [flits, ...others] = parseIntegers(config, "packet_size", sizes, 1, LIMITS.flits);
  if (others.length > 0) refuseWithClasses(config, "packet_size", "several sizes in a class");
  const rate =
    numberOf("injection_rate", 0) / (config.flag("injection_rate_uses_flits") ? flits : 1);
  if (rate > 1) config.refuse("injection_rate", "a class creates at most 1 packet a cycle");
  const load = toDigits(rate * flits, 12);
  const priorities =
    config.text("priority") === "class" && readOfClass(config, "class_priority", at);
  const flow: FlowSpec = {
    name: `class ${at}`,
    pattern: patternText(pattern),
    flits,
    // A load is at most what a link carries, but a period may ask for more.
    ...(load <= 1 ? { load } : { period: 1 / rate, arrivals: "random" }),
    ...(priorities && {
      priority: parseIntegers(config, "class_priority", priorities, 0, 2 ** 31 - 1)[0],
    }),
  };
  return { flow, rate };
}

/** `rate` is that of the class that creates the fewest packets, if it creates any. */
export function classFields(
  config: Config,
  patterns: readonly SyntheticTraffic[],
): ExperimentInput & { rate: number } {
  if (config.text("sim_type") === "batch") refuseWithClasses(config, "sim_type", "batches");
  if (config.text("priority") === "sequence")
    refuseWithClasses(config, "priority", "sequence numbers");
  const classes = patterns.map((pattern, at) => readClass(config, pattern, at));
  config.note(
    "classes",
    "BookSim2 gives its figures by class; here they are in the table of flows",
  );
  return {
    traffic: { flows: classes.map(({ flow }) => flow), injection: "separate" },
    rate: Math.min(...classes.map(({ rate }) => rate || 1)),
  };
}
