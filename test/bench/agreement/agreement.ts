/**
 * Flitwork beside BookSim2, on random configurations. `DRAWS` and `DRAW_SEED` choose them. `DRAW_MATCH` keeps only the draws
 * whose line, such as `#12 topology = mesh; k = 4; …`, matches that regular expression.
 */
import { BOOKSIM_KEYS } from "../../../experiments/booksim/import.js";
import { upTo } from "../../../support/index.js";
import { BOOKSIM_HINT } from "../booksim.js";
import { verdict } from "../measure.js";
import { TOLERANCE, compareDraw } from "./comparison.js";
import { FUNCTIONS, drawConfiguration } from "./configurations.js";
import { textOf } from "./simulators.js";

const USUAL_DRAWS = 300;
/** Each run is given these. */
const OF_A_RUN = ["injection_rate", "seed"];

const percent = (part) => `${(100 * part).toFixed(1)}%`;

/** The modelled keys and the routing functions that none of these draws has. */
function neverDrawn(draws) {
  const drawn = new Set(
    draws.flatMap(({ keys, graph }) => [
      ...Object.keys(keys),
      `${keys.topology},${keys.routing_function}`,
      ...(graph ? ["network_file"] : []),
      ...OF_A_RUN,
    ]),
  );
  const keys = Object.keys(BOOKSIM_KEYS).filter(
    (key) => BOOKSIM_KEYS[key].treatment === "modelled",
  );
  return [...keys, ...FUNCTIONS.map(String)].filter((name) => !drawn.has(name));
}

function describe({ number, graph }, row) {
  const { figure = "", ours, theirs, difference, interval, seeds, figures, reason } = row;
  const found =
    ours === undefined
      ? (reason ?? `of ${seeds} seeds, ${figures[0]} gave one here and ${figures[1]} in BookSim2`)
      : `${ours.toPrecision(4)} here, ${theirs.toPrecision(4)} in BookSim2, ${percent(difference)} ± ${percent(interval)} over ${seeds} seeds`;
  const file = graph ? ` with ${JSON.stringify(graph)}` : "";
  return `#${number} ${row.verdict}: ${figure} ${found}\n    ${textOf(row.keys, " ")}${file}`;
}

function spread(figure, rows) {
  const measured = rows.filter((row) => row.figure === figure && row.ours !== undefined);
  const sizes = measured.map(({ difference }) => Math.abs(difference)).sort((a, b) => a - b);
  const at = (part) => percent(sizes[Math.ceil(part * sizes.length) - 1] ?? NaN);
  return `${figure}: ${sizes.length} compared; median difference ${at(0.5)}, 90th percentile ${at(0.9)}, 99th ${at(0.99)}, largest ${at(1)}`;
}

export async function* agreement() {
  const { BOOKSIM, DRAWS = USUAL_DRAWS, DRAW_SEED: seed = 1, DRAW_MATCH = "" } = process.env;
  if (!BOOKSIM) return yield BOOKSIM_HINT;
  const [rows, valid] = [[], []];
  // A draw that BookSim2 does not run, or that Flitwork refuses, is replaced.
  for (let number = 0, wanted = Number(DRAWS); number < wanted; number++) {
    const draw = drawConfiguration(seed, number);
    if (!new RegExp(DRAW_MATCH).test(`#${number} ${textOf(draw.keys, " ")}`)) continue;
    const found = await compareDraw(draw);
    for (const row of found) if (row.verdict !== "agrees") yield describe(draw, row);
    rows.push(...found);
    if (["invalid", "refused"].includes(found[0].verdict)) wanted += Number(!DRAW_MATCH);
    else valid.push(draw);
  }
  const count = (kind) => rows.filter((row) => row.verdict === kind).length;
  yield `${valid.length} configurations from seed ${seed}, besides ${count("invalid")} that BookSim2 does not run and ${count("refused")} that Flitwork refuses`;
  for (const figure of ["latency", "throughput", "duration"]) yield spread(figure, rows);
  yield `${count("agrees")} figures agree, ${count("differs")} differ, ${count("undecided")} are too noisy to tell, and ${count("neither")} are lacking, for deadlock or for want of a light load`;
  yield `${rows.filter(({ difference }) => Math.abs(difference) > TOLERANCE).length} means are further apart than ${percent(TOLERANCE)}, whatever their intervals`;
  yield `${rows.filter((row) => row.isLonger).length} figures were compared again with longer periods, and ${rows.filter((row) => row.isRetried).length} of those with new seeds`;
  yield verdict(
    count("differs") + count("stopped") === 0,
    `agreement within ${percent(TOLERANCE)}`,
  );
  const isWhole = !DRAW_MATCH && valid.length >= USUAL_DRAWS;
  const missing = neverDrawn(
    isWhole ? valid : upTo(USUAL_DRAWS).map((number) => drawConfiguration(seed, number)),
  );
  yield verdict(
    missing.length === 0,
    `drawing every modelled key and function ${missing.join(" ")}`,
  );
}
