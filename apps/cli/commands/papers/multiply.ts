import {
  type ArrayTick,
  MOST_POSITIONS,
  type MatrixEntry,
  type MultiplyResult,
  multiply,
  readNumbers,
} from "../../../../studies/index.js";
import {
  InputError,
  aligned,
  counted,
  csvLine,
  grouped,
  upTo,
  withoutNoise,
} from "../../../../support/index.js";
import { withFlagNames } from "../../flags/experiment.js";
import { type Flags, malformed, numeric, repeatable } from "../../flags/table.js";
import { host } from "../../host/host.js";
import { checkOutputs, writeFiles } from "../../host/output-files.js";
import { withProgress } from "../../host/progress.js";
import { EXIT, print, printJson } from "../../host/terminal.js";
import { defineCommand } from "../../subcommand.js";

const MOST_LISTED = 16;
const MOST_KEPT_STEPS = 2 ** 19;

export const MULTIPLY_COMMAND = defineCommand({
  name: "multiply",
  arguments: "<a.csv> <b.csv>",
  group: "papers",
  summary: "Multiply matrices on a collinear array with faulty elements",
  examples: ["multiply a.csv b.csv"],
  flags: () => ({
    "--faulty <positions>": repeatable("Faulty elements, from 1, as in 3,7,10-12"),
    "--elements <n>": numeric("Positions on the line (default: as many as needed)"),
    "--no-retiming": "Leave out the buffers that keep the buses in step past a fault",
    "--trace": "Show what the host and each element do at every tick",
    "--ticks <from:to>": "Trace only these ticks",
    "-o, --output <file>": "Write the product as CSV",
  }),
  run(flags, first, second) {
    const { elements, retiming, output, json } = flags;
    checkOutputs({ output }, [first, second]);
    const faulty = parsePositions(flags.faulty ?? []);
    const [trace, onTick] = tracing(flags, flags.ticks);
    const [a, b] = [first, second].map((path) => readNumbers(path, host()));
    const result = withProgress(({ onProgress }) =>
      withFlagNames(() => multiply(a, b, { faulty, elements, retiming, onTick, onProgress })),
    );
    if (output && !(json && output === "-"))
      writeFiles([[output, result.product.map(csvLine).join("")]]);
    if (json) printJson({ ...result, ...(onTick && { trace }) });
    else if (output !== "-") print([...(onTick ? [""] : []), ...report(result, b.length, output)]);
    return result.wrongEntries > 0 ? EXIT.fault : EXIT.done;
  },
});

function parsePositions(written: readonly string[]): number[] {
  const parts = written.flatMap((each) => each.split(/[\s,;]+/)).filter(Boolean);
  return parts.flatMap((part) => {
    const [, from, to = from] = /^(\d+)(?:-(\d+))?$/.exec(part) ?? [];
    if (+from >= 1 && +from <= +to && +to <= MOST_POSITIONS)
      return upTo(+to - +from + 1).map((at) => +from + at);
    throw malformed(
      "--faulty",
      part,
      `positions from 1 to ${grouped(MOST_POSITIONS)}, as in 3,7,10-12`,
    );
  });
}

/** Returns a list, and a listener for ticks. The listener prints each tick, or with `--json` adds it to the list. */
function tracing(
  { trace, json }: Flags,
  ticks: string | undefined,
): [ArrayTick[], ((tick: ArrayTick) => void)?] {
  if (!trace && ticks === undefined) return [[]];
  const [, from, to = from] = /^(-?\d+)(?::(-?\d+))?$/.exec(ticks ?? "") ?? [];
  if (ticks !== undefined && !(+from <= +to))
    throw malformed("--ticks", ticks, "a tick or a range, as in 0:10");
  const kept: ArrayTick[] = [];
  let steps = 0;
  const watch = (tick: ArrayTick): void => {
    if (tick.tick < +from || tick.tick > +to) return;
    if (!json) print(tickLines(tick));
    else if ((steps += tick.steps.length) <= MOST_KEPT_STEPS) kept.push(tick);
    else
      throw new InputError(
        `a trace in JSON is limited to ${grouped(MOST_KEPT_STEPS)} steps; choose fewer with --ticks`,
      );
  };
  return [kept, watch];
}

/** Without the last digits of a fraction, which are noise. */
const numberText = (value: number): string => String(withoutNoise(value, 14));

const entryName = (matrix: string, { row, column }: MatrixEntry): string =>
  `${matrix}[${row},${column}]`;

function tickLines({ tick, sent, steps }: ArrayTick): string[] {
  const sends = sent.map(
    (each) => `${entryName(each.matrix, each)} on ${each.matrix.toUpperCase()}${each.bus}`,
  );
  const rows = steps.map(({ position, signal, a, b, c }) => [
    `  element ${position}`,
    signal.padEnd("compute".length),
    b
      ? `${entryName("c", c)} += ${entryName("a", a)} × ${entryName("b", b)}`
      : "its latch is empty",
    b ? `${numberText(a.value)} × ${numberText(b.value)}, making ${numberText(c.value)}` : "",
  ]);
  return [
    `Tick ${tick}${sends.length > 0 ? `: the host sends ${sends.join(", ")}` : ""}`,
    ...aligned(rows),
  ];
}

function report(result: MultiplyResult, inner: number, output?: string): string[] {
  const { product, size, bypassed, wrongEntries, firstTick, lastProductTick } = result;
  const [rows, columns] = [product.length, product[0].length];
  const padding = Math.min(rows, inner, columns) < size ? `, padded to ${size}×${size},` : "";
  const listed = bypassed.slice(0, MOST_LISTED).join(", ");
  const ticks = lastProductTick - firstTick + 1;
  const cells = (): string[][] => product.map((row) => row.map(numberText));
  return [
    `${rows}×${inner} times ${inner}×${columns}${padding} on ${grouped(result.workingElements)} of ${counted(result.elements, "element")}, with ${result.buses} buses of each kind`,
    "",
    ...(output ? [`Wrote the product to ${output}`] : aligned(cells(), [...product[0].keys()])),
    "",
    ...aligned([
      ["Bypassed", (listed || "none") + (bypassed.length > MOST_LISTED ? ", …" : "")],
      ["Ticks", `${grouped(ticks)}, from ${firstTick} to ${lastProductTick}`],
      ["Multiplications", grouped(result.multiplications)],
      ["Bus collisions", grouped(result.collisions)],
    ]),
    "",
    wrongEntries === 0
      ? "ok: every entry equals that of a direct calculation."
      : `failed: a direct calculation differs in ${grouped(wrongEntries)} of ${counted(rows * columns, "entry", "entries")}.`,
    ...(result.rounded ? ["warning: sums passed 2^53, so their last digits may be rounded."] : []),
  ];
}
