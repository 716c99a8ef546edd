/**
 * `npm run studies [NAME…]`: runs the studies as a user would, one on each core. It fails if a check misses with no
 * known cause, or if the manual's page of studies is out of date. With `--write`, it brings that page up to date.
 */
import assert from "node:assert/strict";
import { existsSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { format, resolveConfig } from "prettier";
import { parseExperiment } from "../../experiments/index.js";
import { refreshed } from "../docs/manual.js";
import { ROOT, flitwork } from "../helpers.js";

const { values, positionals } = parseArgs({
  options: { write: { type: "boolean" }, out: { type: "string" } },
  allowPositionals: true,
});
const names = flitwork("study --json").json.studies.map(({ name }) => name);
// A name that is given twice is run once, and gives the JSON of several.
const chosen = positionals.length > 0 ? [...positionals, ...positionals] : ["--all"];
const folder = values.out ?? mkdtempSync(join(tmpdir(), "flitwork-studies-"));

const filepath = join(ROOT, "docs", "studies.md");
const page = readFileSync(filepath, "utf8");
const TABLE = /(<!-- agreement -->\n\n(?:\|.*\n){2})((?:\|.*\n)*)/;
const rows = new Map(
  TABLE.exec(page)[2]
    .split(/(?<=\n)/)
    .map((row) => [/\[(.*?)\]/.exec(row)?.[1], row]),
);

try {
  const { studies } = flitwork(["study", "--json", "--out", folder, ...chosen]).json;
  assert.ok(existsSync(join(folder, "report.html")));
  for (const { name, summary, checks, figures, experiments } of studies) {
    const misses = checks.filter(({ pass }) => !pass);
    const met = `${checks.length - misses.length} of ${checks.length}`;
    console.log(`${name}: ${met}`);
    assert.deepEqual(
      misses.filter(({ cause }) => !cause),
      [],
    );
    for (const figure of figures) assert.ok(existsSync(join(folder, name, `${figure.name}.svg`)));
    const written = join(folder, name, "experiments");
    const files = experiments.length > 0 ? readdirSync(written) : [];
    assert.equal(files.length, experiments.length);
    for (const file of files) parseExperiment(readFileSync(join(written, file), "utf8"), file);
    rows.set(name, `| [${name}](#${name}) | ${summary} | ${met} |\n`);
  }
} finally {
  if (!values.out) rmSync(folder, { recursive: true });
}

const updated = await format(
  (await refreshed("docs/studies.md")).replace(
    TABLE,
    (_, heading) => heading + names.map((name) => rows.get(name)).join(""),
  ),
  { ...(await resolveConfig(filepath)), filepath },
);
if (values.write) writeFileSync(filepath, updated);
else assert.equal(updated, page, "docs/studies.md is out of date: npm run studies -- --write");
