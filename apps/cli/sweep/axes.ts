/** From `sweep`'s arguments to its curves: one for each network, program and value that is varied. */
import {
  type CurveSpec,
  type ExperimentInput,
  FIELDS,
  type SweepPlan,
  checkLoads,
  countPoints,
  fieldsTagged,
  planCurve,
  trafficFiles,
  trafficFromText,
} from "../../../experiments/index.js";
import { camelCase } from "../../../formats/index.js";
import { flagOf } from "../../../reports/index.js";
import {
  InputError,
  checkLimit,
  counted,
  isMapping,
  numberOrText,
  quote,
  toDigits,
  unknownName,
  upTo,
} from "../../../support/index.js";
import { withExperiment, withFlagNames } from "../flags/experiment.js";
import { runFlagsByName } from "../flags/run.js";
import { type Flags, malformed, repeated } from "../flags/table.js";
import { isRegular } from "../host/files.js";

export interface AxisFlags extends Flags {
  readonly program?: string[];
  readonly vary?: string[];
  readonly label?: string[];
  readonly loads?: string;
  readonly seeds?: string;
  readonly faultSeeds?: string;
}

type Value = string | number | boolean;
type Axis = readonly [name: string, values: readonly Value[]];
type Choice = Readonly<Record<string, Value>>;

const MOST_VALUES = 100_000;
/** Varying a seed adds runs to a curve. Varying anything else adds curves. */
const REPEATS = ["seed", "faultSeed"];

/** `1,2,4`, `0.1:0.5:0.1` or `1:5`. Values that have commas of their own are kept whole, or may be parted by `;`. */
export function parseValues(
  flag: string,
  text: string,
  allowsRanges: boolean,
): (string | number)[] {
  const parts = text.includes(";") ? text.split(";") : text.split(/,(?![\w-]+=)/);
  return parts.flatMap((written) => {
    const part = written.trim();
    const [from, to, step = 1, ...more] = part.split(":").map(numberOrText);
    if (part === "")
      throw new InputError(`${flag}: found ${quote(text)}, which has an empty value`);
    if (!allowsRanges || typeof from !== "number" || to === undefined) return [numberOrText(part)];
    const isNumeric = typeof to === "number" && typeof step === "number";
    if (!isNumeric || more.length > 0 || step <= 0 || to < from)
      throw malformed(flag, part, "FIRST:LAST:STEP, rising, as in 0.05:0.5:0.05");
    const count = Math.floor((to - from) / step + 1e-9) + 1;
    checkLimit(count, MOST_VALUES, `values of ${flag}`);
    if (count === 1 && to > from)
      throw new InputError(
        `${flag}: found ${quote(part)}, which is one value; give a smaller step, as in 0.05:0.5:0.05`,
      );
    return upTo(count).map((at) => toDigits(from + at * step, 12));
  });
}

type RunFlags = ReturnType<typeof runFlagsByName>;

function parseSwitch(value: Value): Value {
  if (/^(?:true|1|on|yes)$/i.test(String(value))) return true;
  return /^(?:false|0|off|no)$/i.test(String(value)) ? false : value;
}

function parseAxis(text: string, runFlags: RunFlags): Axis {
  const [, written, list] = /^(?:--)?([\w.-]+)\s*=(.*)$/s.exec(text) ?? [];
  if (!written) throw malformed("--vary", text, "a run flag and its values, as in vcs=2,4");
  if (written === "injection_rate")
    throw new InputError(
      "--vary: injection_rate is the load; give --loads, in flits per terminal per cycle",
    );
  const known = written.includes(".") || runFlags.has(camelCase(written));
  // Any other name with an underscore is a key of a BookSim2 file, and is checked with that.
  if (!known && !/_|^[a-z]{1,2}$/.test(written)) {
    const names = [...runFlags.keys()].map((flag) => flagOf(flag).slice(2));
    throw new InputError(
      `--vary: ${unknownName("flag", written, names, "flitwork run --help-all")}`,
    );
  }
  const name = known ? camelCase(written) : `${written}=`;
  const { usage = "", isNegatable: isSwitch } = runFlags.get(name) ?? {};
  const hasColons = usage.includes(":") || fieldsTagged("colons").some((field) => field === name);
  const values = parseValues(`--vary ${written}`, list, !hasColons);
  return [name, [...new Set(isSwitch ? values.map(parseSwitch) : values)]];
}

/** Every choice of one value on each axis. The last axis varies fastest. */
function combinations(axes: readonly Axis[]): Choice[] {
  if (axes.length === 0) return [{}];
  const [name, values] = axes[0];
  const others = combinations(axes.slice(1));
  return values.flatMap((value) => others.map((other) => ({ [name]: value, ...other })));
}

/** The flags of one run. A flag that may be repeated takes a list of texts. */
function flagsWith(flags: AxisFlags, choice: Choice, runFlags: RunFlags): Flags {
  const changed: Record<string, unknown> = { ...flags, program: undefined, load: undefined };
  const append = (name: string, texts: string[]): void => {
    changed[name] = [...((changed[name] ?? []) as string[]), ...texts];
  };
  for (const [name, value] of Object.entries(choice)) {
    if (name.endsWith("=")) append("forced", [`${name}${value}`]);
    else if (runFlags.get(name)?.parse === repeated)
      append(name, value === "none" ? [] : [String(value)]);
    else if (name !== "argument")
      changed[name] = Object.hasOwn(FIELDS, name) ? value : String(value);
  }
  return changed;
}

/** Sets a field within a field, such as `traffic.fraction`. */
function withNested(holder: unknown, path: readonly string[], value: Value): unknown {
  if (path.length === 0) return value;
  const [step, ...rest] = path;
  const whole = typeof holder === "string" ? trafficFromText(holder) : holder;
  if (Array.isArray(whole) && Object.hasOwn(whole, step) && step !== "length")
    return whole.with(Number(step), withNested(whole[Number(step)], rest, value));
  const old = isMapping(whole) ? whole : {};
  return { ...old, [step]: withNested(old[step], rest, value) };
}

function formatLabel(varied: NonNullable<CurveSpec["varied"]>): string {
  const plain = ["network", "program", "traffic"];
  return Object.entries(varied)
    .map(([name, value]) =>
      plain.includes(name)
        ? String(value)
        : `${name.includes("_") ? name : flagOf(name).slice(2)}=${value}`,
    )
    .join(", ");
}

export function planFrom(networks: readonly string[], flags: AxisFlags): SweepPlan {
  const runFlags = runFlagsByName();
  const listed = (name: string, flag: string, text: string | undefined): Axis[] =>
    text === undefined ? [] : [[name, [...new Set(parseValues(flag, text, true))]]];
  const axes: Axis[] = [
    ["argument", [...new Set(networks)]],
    ...(flags.program ? [["program", [...new Set(flags.program)]] as const] : []),
    ...(flags.vary ?? []).map((text) => parseAxis(text, runFlags)),
    ...listed("seed", "--seeds", flags.seeds),
    ...listed("faultSeed", "--fault-seeds", flags.faultSeeds),
    ...listed("load", "--loads", flags.loads),
    ...(flags.load === undefined ? [] : [["load", [flags.load as Value]] as const]),
  ];
  const twice = axes.find(([name], at) => axes.findIndex(([other]) => other === name) < at);
  if (twice)
    throw new InputError(
      `${flagOf(twice[0]).slice(2)} is swept twice; give all its values in one place`,
    );
  const loads = withFlagNames(() =>
    checkLoads(axes.find(([name]) => name === "load")?.[1] as number[] | undefined),
  );
  const repeats = axes.filter(([name]) => REPEATS.includes(name));
  const apart = axes.filter(([name]) => name !== "load" && !REPEATS.includes(name));
  const size = (some: readonly Axis[]): number =>
    some.reduce((product, [, values]) => product * values.length, 1);
  countPoints(size(apart), size(repeats), loads);
  if (flags.label && flags.label.length !== size(apart))
    throw new InputError(
      `--label: found ${flags.label.length}, but the sweep has ${counted(size(apart), "curve")}; give one for each, in order`,
    );

  const curves = combinations(apart).map((choice, at) => {
    const network = String(choice.argument);
    const differing = apart.filter(
      ([name, values]) => values.length > 1 || (name === "argument" && size(apart) === 1),
    );
    const varied = Object.fromEntries(
      differing.map(([name]) => [
        name === "argument" ? "network" : name.replace(/=$/, ""),
        choice[name],
      ]),
    );
    const nested = Object.entries(choice).filter(([name]) => name.includes("."));
    const runs = combinations(repeats).map((repeat) =>
      flagsWith(flags, { ...choice, ...repeat }, runFlags),
    );
    const experiments = runs.map((each) =>
      nested.reduce(
        (experiment, [path, value]) =>
          withNested(experiment, path.split("."), value) as ExperimentInput,
        withExperiment(network, each, (experiment) => experiment),
      ),
    );
    const curve = { label: flags.label?.[at] ?? formatLabel(varied), varied, experiments };
    return withExperiment(network, runs[0], (_, host) => planCurve(curve, !loads, host));
  });
  if (loads && !curves.some(({ hasLoad }) => hasLoad))
    throw new InputError(
      "--loads: a list, a trace, a batch or a machine makes its own load; leave this out",
    );
  for (const file of curves.flatMap(({ experiments }) => trafficFiles(experiments[0].traffic)))
    if (!isRegular(file))
      throw new InputError(`each point reads the trace again, so save ${file} as a file`);
  return { curves, loads };
}
