/**
 * `npm run studies [NAME…]`: runs the studies as a user would, one on each core or `--jobs` at once. It fails if a miss
 * is new or has grown, or if the record of misses or the manual's page of studies is out of date. With `--write`, it
 * brings both up to date. Only with `--accept` as well does it record a miss that is new or has grown.
 */
import assert from "node:assert/strict";
import { existsSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { format, resolveConfig } from "prettier";
import { parseExperiment } from "../../experiments/index.js";
import { agreementCells } from "../../studies/index.js";
import { refreshed } from "../docs/manual.js";
import { ROOT, flitwork } from "../helpers.js";
import { missesOf, regressions, unrecordable } from "./misses.js";

const { values, positionals } = parseArgs({
  options: {
    write: { type: "boolean" },
    accept: { type: "boolean" },
    jobs: { type: "string" },
    out: { type: "string" },
  },
  allowPositionals: true,
});
const names = flitwork("study --json").json.studies.map(({ name }) => name);
// A name that is given twice is run once, and gives the JSON of several.
const chosen = positionals.length > 0 ? [...positionals, ...positionals] : ["--all"];
const folder = values.out ?? mkdtempSync(join(tmpdir(), "flitwork-studies-"));

const jobs = values.jobs ? ["--jobs", values.jobs] : [];

const recordPath = join(ROOT, "test", "studies", "known-misses.json");
const recorded = readFileSync(recordPath, "utf8");
const record = JSON.parse(recorded);
const problems = [];

const filepath = join(ROOT, "docs", "systems", "studies.md");
const page = readFileSync(filepath, "utf8");
const TABLE = /(<!-- agreement -->\n\n(?:\|.*\n){2})((?:\|.*\n)*)/;
const rows = new Map(
  TABLE.exec(page)[2]
    .split(/(?<=\n)/)
    .map((row) => [/\[(.*?)\]/.exec(row)?.[1], row]),
);

try {
  const { studies } = flitwork(["study", "--json", "--out", folder, ...jobs, ...chosen]).json;
  assert.ok(existsSync(join(folder, "report.html")));
  for (const { name, summary, checks, figures, experiments } of studies) {
    const [, [, met, notMet, references]] = agreementCells([{ name, checks }]);
    console.log(
      `${name}: of the paper's figures ${met} met and ${notMet} not; ${references} reference checks`,
    );
    const worse = values.write && values.accept ? [] : regressions(checks, record[name]);
    problems.push(...[...unrecordable(checks), ...worse].map((problem) => `${name}: ${problem}`));
    record[name] = missesOf(checks);
    for (const figure of figures) assert.ok(existsSync(join(folder, name, `${figure.name}.svg`)));
    const written = join(folder, name, "experiments");
    const files = experiments.length > 0 ? readdirSync(written) : [];
    assert.equal(files.length, experiments.length);
    for (const file of files) parseExperiment(readFileSync(join(written, file), "utf8"), file);
    rows.set(name, `| [${name}](#${name}) | ${summary} | ${met} | ${notMet} | ${references} |\n`);
  }
} finally {
  if (!values.out) rmSync(folder, { recursive: true });
}

if (problems.length > 0) {
  console.error(problems.join("\n"));
  console.error(
    "If a paper's miss is right, give its cause, and record it: npm run studies -- --write --accept",
  );
  process.exit(1);
}

const updatedRecord = `${JSON.stringify(Object.fromEntries(names.map((name) => [name, record[name]])), null, 2)}\n`;
const updated = await format(
  (await refreshed("docs/systems/studies.md")).replace(
    TABLE,
    (_, heading) => heading + names.map((name) => rows.get(name)).join(""),
  ),
  { ...(await resolveConfig(filepath)), filepath },
);
for (const [path, before, after] of [
  [recordPath, recorded, updatedRecord],
  [filepath, page, updated],
])
  if (values.write) writeFileSync(path, after);
  else assert.equal(after, before, `${path} is out of date: npm run studies -- --write`);
