/** Where a report says that something went wrong: the use of a macro as well as its body, and routers by their names. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { FIELDS } from "../../experiments/index.js";
import { verify } from "../../index.js";
import { flagOf } from "../../reports/command-line.js";
import { flitwork, inFolder, lines, read } from "../helpers.js";

const fixture = (name) => read(`test/fixtures/proofs/${name}`);
const FILES = {
  "macro.rasm": fixture("macro.rasm"),
  "lib.inc": fixture("lib.inc"),
  "graph.rasm": fixture("macro.rasm")
    .replace(/^.topology.*/, ".topology line.dot")
    .replace("leave 1", "leave 0"),
  "line.dot": "graph line { cpu -- hub -- mem }",
};
const COMMANDS = [["verify"], ["run"], ["route", "0", "2"]];

test.each(COMMANDS)(
  "%s blames the use of a macro, and calls a graph's routers by name",
  (command, ...ends) => {
    inFolder(FILES, (folder) => {
      const { stdout } = flitwork(
        [command, "line.dot", ...ends, "--program", "graph.rasm"],
        folder,
      );
      expect(stdout).toMatch(
        /^lib\.inc:5: program check: port 7 does not exist on router (cpu|hub)/m,
      );
      expect(stdout).toContain(
        lines('graph.rasm:5: note: in the macro "leave", used here', "    5 | up:     leave 7"),
      );
      expect(stdout).not.toMatch(/router \d/);
    });
  },
);

test("each use of a macro is an example of its own, with the uses that led to it", () => {
  const includes = { "lib.inc": FILES["lib.inc"] };
  const { failures } = verify({
    program: { name: "macro.rasm", source: FILES["macro.rasm"], includes },
  });
  const use = { file: "macro.rasm", line: 5, macro: "leave", text: "up:     leave 7" };
  expect(failures).toMatchObject([{ file: "lib.inc", line: 5, macroUses: [use] }]);

  const source = lines(
    ".topology mesh:n=1,k=4",
    '.include "lib.inc"',
    ".macro twice port",
    "leave port",
    ".endm",
    "CMP dest, #router",
    "BLT down",
    "twice 7",
    "down: leave 8",
    "home: OUT local",
  );
  const uses = verify({ program: { source, includes } }).failures.map(({ macroUses }) =>
    macroUses.map(({ line }) => line).join(),
  );
  expect(uses.sort()).toEqual(["4,8", "9"]);
});

test("cycles, deadlocks, hops and failed parts are given by name", () => {
  const files = {
    "loop.dot": "digraph loop { north -> east -> south -> west -> north }",
    "loop.rasm": lines(
      ".topology loop.dot",
      "CMP dest, #router",
      "BEQ home",
      "OUT #(router == 0 ? 0 : 1)",
      "home: OUT local",
    ),
  };
  inFolder(files, (folder) => {
    const shown = (args) => flitwork(args, folder).stdout;
    expect(shown("verify loop.rasm")).toMatch(/^ +west -> north /m);
    expect(shown("verify loop.rasm --fail-router east")).toMatch(/^Failed +router east$/m);
    expect(shown("run loop.rasm --load 1 --vcs 1 --buffer-flits 1")).toMatch(
      /router west, input .* to router north/,
    );
    expect(shown("route loop.rasm west north")).toMatch(/^ +west .* router north /m);
  });
});

test("verify takes every flag that describes a run", () => {
  const help = flitwork("verify --help-all").stdout;
  for (const name of [...Object.keys(FIELDS), "reprogram", "noDrain", "traceFile", "packet"])
    expect(help).toMatch(new RegExp(`^  ${flagOf(name)}\\s`, "m"));
  const { status, json } = flitwork("verify mesh:k=3 --source-queue discard --load 0.1 --json");
  expect([status, json.losses[0].kind]).toEqual([1, "source queue"]);
  expect(flitwork("verify mesh:k=3 --fail-link 2:1@5000").stdout).toMatch(/^failed: /);
});

test("a sweep's text, tables and report give routers by name, and the names stay text", () => {
  const graph = 'graph { "=1+1,<b>" -- "@x,<b>" }';
  inFolder({ "pair.dot": graph }, (folder) => {
    const flags = "--link-latency 50 --buffer-flits 8 --routing-delay 1 --warmup 300 --cycles 1000";
    const { stdout } = flitwork(`sweep pair.dot ${flags} --loads 0.1 --jobs 1 --out out`, folder);
    const written = (file) => readFileSync(join(folder, "out", file), "utf8");
    expect(stdout).toMatch(/Busiest channel from router "?(=1\+1|@x),<b>/);
    expect(stdout).toMatch(/Limited by the credits of the channel from router "?(=1\+1|@x),<b>/);
    expect(written("points.csv")).toMatch(/,"router "*(=1\+1|@x),<b>"* port \d",/);
    const page = written("report.html");
    // A figure's caption is broken into lines.
    const words = page.replace(/<[^>]*>/g, "").replace(/\s+/g, " ");
    for (const opening of ["The bottleneck is", "The limit is"])
      expect(words).toMatch(
        new RegExp(`${opening} the credits of the channel from router &#34;[=@]`),
      );
    expect(page).not.toContain(",<b>");
  });
});
