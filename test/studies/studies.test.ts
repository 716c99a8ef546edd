import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { completed } from "../../analysis/index.js";
import { study } from "../../index.js";
import { STUDIES } from "../../studies/catalogue.js";
import {
  frequencyTable,
  instructionTable,
  surveyPrograms,
} from "../../studies/flexible-router/programs.js";
import { saturationLoad } from "../../studies/flexible-router/price.js";
import { isUnexpectedMiss, missLines } from "../../studies/index.js";
import { byReference, check, inPaper } from "../../studies/study.js";
import { flitwork, inFolder } from "../helpers.js";

// `npm run studies` runs each study whole.

test("Table 2 has a reason wherever ours differs, and only there", () => {
  const surveyed = completed(surveyPrograms());
  const { rows } = instructionTable(surveyed);
  expect(rows.filter(([, paper, ours, reason]) => (paper === ours) !== (reason === ""))).toEqual(
    [],
  );
  expect(rows).toContainEqual(["omega", "AND SHIFT", "AND SHIFT", ""]);
  // The rows that have each, in the paper's table.
  const paper = Object.fromEntries(
    frequencyTable(surveyed).rows.map(([mnemonic, count]) => [mnemonic, count]),
  );
  expect(paper).toMatchObject({ CMP: 40, AND: 35, PLO: 14, MOV: 6, MSG: 0 });
});

test("a figure outside its tolerance, or missing, fails the study", () => {
  const passes = (measured) => {
    const checks = [
      check("figure", { expected: 10, measured, tolerance: 1, origin: inPaper("here") }),
    ];
    const run = vi.spyOn(STUDIES[0], "run").mockReturnValue(checks.values());
    const { passed } = study(STUDIES[0].name);
    run.mockRestore();
    return passed;
  };
  expect([9, 11, 11.1, NaN].map(passes)).toEqual([true, true, false, false]);
});

test("a bound may fall short by its tolerance, and a lead must exceed it", () => {
  const passes = (relation) =>
    [8.9, 9, 11, 11.1, NaN].map(
      (measured) =>
        check("figure", { relation, expected: 10, measured, tolerance: 1, origin: inPaper("here") })
          .pass,
    );
  expect(passes("at least")).toEqual([false, true, true, true, false]);
  expect(passes("above")).toEqual([false, false, false, true, false]);
});

test("a known miss of the paper is counted and explained, and is no failure of the command", () => {
  const { status, json } = flitwork("study cc-banyan --json");
  // Theorem 6 is right for one level only. Its other two counts, and its two rings, are too high.
  const agreement = { paperMet: 1, paperNotMet: 4, referenceMet: 27, referenceNotMet: 0 };
  expect([status, json.passed, json.agreement]).toEqual([0, false, agreement]);
  expect(json.checks).toContainEqual(
    expect.objectContaining({ against: "paper", expected: 81, measured: 76, pass: false }),
  );
  expect(flitwork("study cc-banyan").stdout).toMatch(
    /Paper's figures met +Paper's figures not met +Reference checks\ncc-banyan +1 +4 +27 of 27\n\nNot met: .*, and 3 more\. Theorem 6 counts/,
  );
});

test("a miss of a reference is never put down to the paper", () => {
  const miss = (origin, cause) => check("figure", { expected: 1, measured: 2, origin, cause });
  const misses = [
    miss(inPaper("here"), "A misprint."),
    miss(inPaper("here")),
    miss(byReference("here"), "A misprint."),
  ];
  expect(misses.map(isUnexpectedMiss)).toEqual([false, true, true]);
  expect(missLines(misses)).toEqual([
    "Not met: figure. A misprint.",
    "Not met: figure, and 1 more. This miss was not expected, and may be a fault in Flitwork.",
  ]);
});

test("study lists the studies, and suggests the nearest name", () => {
  expect(flitwork("study --json").json.studies.map(({ name }) => name)).toContain(
    "flexible-router",
  );
  expect(flitwork("study flexible")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("flexible-router"),
  });
});

test("the search for saturation finds the load that a bus can carry", () => {
  const experiment = { network: "crossbar:k=8", sharedBus: "all", routingDelay: 1, packetFlits: 1 };
  expect(saturationLoad(experiment)).toBeCloseTo(1 / 8, 2);
});

test("several studies go into one report, with experiments that run, and a changed file is kept", () => {
  inFolder({ "out/report.html": "mine" }, (folder) => {
    const { status, stdout } = flitwork("study cc-banyan matrix-arbiter --out out", folder);
    expect([status, stdout]).toEqual([0, expect.stringMatching(/^cc-banyan +1 +4 +27 of 27$/m)]);
    const read = (path) => readFileSync(join(folder, "out", path), "utf8");
    expect(read("kept/report.html")).toBe("mine");
    expect(read("report.html").match(/(?<=<section id=")[^"]+/g)).toEqual([
      "cc-banyan",
      "matrix-arbiter",
    ]);
    expect(read("report.html")).toContain(
      "cc-banyan</a></td><td>1</td><td>4</td><td>27 of 27</td>",
    );
    const [file] = readdirSync(join(folder, "out/matrix-arbiter/experiments"));
    expect(flitwork(`run out/matrix-arbiter/experiments/${file} --json`, folder).status).toBe(0);
  });
  expect(flitwork("study coda cod").stderr).toContain('did you mean "coda"');
});
