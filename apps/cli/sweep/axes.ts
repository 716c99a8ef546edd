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
  unknownName,
} from "../../../support/index.js";
import { withFlagNames, withExperiment } from "../flags/experiment.js";
import { runFlagsByName } from "../flags/run.js";
import { type Flags, repeated } from "../flags/table.js";
import { isRegular } from "../host/files.js";
import { host } from "../host/host.js";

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
/** These make more runs of one curve, and not more curves. */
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
    if (
      typeof to !== "number" ||
      typeof step !== "number" ||
      more.length > 0 ||
      step <= 0 ||
      to < from
    )
      throw new InputError(
        `${flag}: found ${quote(part)}; write FIRST:LAST:STEP, rising, as in 0.05:0.5:0.05`,
      );
    const count = Math.floor((to - from) / step + 1e-9) + 1;
    checkLimit(count, MOST_VALUES, `values of ${flag}`);
    if (count === 1 && to > from)
      throw new InputError(
        `${flag}: found ${quote(part)}, which is one value; give a smaller step, as in 0.05:0.5:0.05`,
      );
    return Array.from({ length: count }, (_, at) => Number((from + at * step).toPrecision(12)));
  });
}

type RunFlags = ReturnType<typeof runFlagsByName>;

function parseAxis(text: string, runFlags: RunFlags): Axis {
  const [, written, list] = /^(?:--)?([\w.-]+)\s*=(.*)$/s.exec(text) ?? [];
  if (!written)
    throw new InputError(
      `--vary: found ${quote(text)}; write a run flag and its values, as in vcs=2,4`,
    );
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
  const truth = (value: Value): Value =>
    /^(?:true|1|on|yes)$/i.test(String(value))
      ? true
      : /^(?:false|0|off|no)$/i.test(String(value))
        ? false
        : value;
  const values = parseValues(`--vary ${written}`, list, !hasColons);
  return [name, [...new Set(isSwitch ? values.map(truth) : values)]];
}

function* combinations(axes: readonly Axis[]): Generator<Choice> {
  if (axes.length === 0) {
    yield {};
    return;
  }
  const [[name, values], ...rest] = axes;
  for (const value of values)
    for (const others of combinations(rest)) yield { [name]: value, ...others };
}

/** The flags of one run. A flag that may be repeated takes a list of texts. */
function flagsWith(flags: AxisFlags, choice: Choice, runFlags: RunFlags): Flags {
  const changed: Record<string, unknown> = { ...flags, program: undefined, load: undefined };
  for (const [name, value] of Object.entries(choice)) {
    if (name.endsWith("="))
      changed.overrides = [...((changed.overrides ?? []) as string[]), `${name}${value}`];
    else if (runFlags.get(name)?.parse === repeated)
      changed[name] = [
        ...((changed[name] ?? []) as string[]),
        ...(value === "none" ? [] : [String(value)]),
      ];
    else if (name !== "argument")
      changed[name] = Object.hasOwn(FIELDS, name) ? value : String(value);
  }
  return changed;
}

/** Sets a field within a field, such as `traffic.fraction`. */
function withNested(holder: unknown, [step, ...rest]: readonly string[], value: Value): unknown {
  const whole = typeof holder === "string" ? trafficFromText(holder) : holder;
  if (Array.isArray(whole) && Object.hasOwn(whole, step) && step !== "length")
    return whole.with(
      Number(step),
      rest.length === 0 ? value : withNested(whole[Number(step)], rest, value),
    );
  const old = isMapping(whole) ? whole : {};
  return { ...old, [step]: rest.length === 0 ? value : withNested(old[step], rest, value) };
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

  const curves = [...combinations(apart)].map((choice, at) => {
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
    const runs = [...combinations(repeats)].map((repeat) =>
      flagsWith(flags, { ...choice, ...repeat }, runFlags),
    );
    const experiments = runs.map((each) =>
      nested.reduce(
        (experiment, [path, value]) =>
          withNested(experiment, path.split("."), value) as ExperimentInput,
        withExperiment(network, each, (experiment) => experiment),
      ),
    );
    return withExperiment(network, runs[0], () =>
      planCurve(
        { label: flags.label?.[at] ?? formatLabel(varied), varied, experiments },
        !loads,
        host(),
      ),
    );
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
