import { join } from "node:path";
import { expect, test } from "vitest";
import { readNetworkArgument } from "../../apps/cli/flags/network-argument.js";
import { checkOutputs } from "../../apps/cli/host/output-files.js";
import { build } from "../../commands/asm/assemble.js";
import { verify } from "../../commands/verify/verify.js";
import { parseExperiment, printExperiment, run } from "../../experiments/index.js";
import { drawVerification } from "../../reports/index.js";
import { runReport } from "../../reports/text/run-report.js";
import { remediesFor } from "../../reports/text/verify-report.js";
import { inFolder, lines, read } from "../helpers.js";

const upward = (classes, channel) => ({
  name: "up.rasm",
  source: lines(
    ".topology ring:k=4",
    `.classes ${classes}`,
    "CMP dest, #router",
    "BEQ home",
    `OUT ${channel}`,
    "home: OUT local",
  ),
});

function remedy(program) {
  const result = verify({ program });
  return remediesFor(result.cycle, result).join("\n");
}

test.each([1, 2])("the dateline that is suggested for %d classes mends the ring", (classes) => {
  const [, channel] = /For example.*: OUT (.*)/.exec(remedy(upward(classes, 0)));
  expect(verify({ program: upward(2, channel) }).passed).toBe(true);
});

test("a program that has two classes is not told to declare another", () => {
  expect(remedy(upward(2, 0))).toMatch(/^The cycle runs round a ring by port 0, all in class 0/);
  expect(remedy(upward(2, "channel(0, 1)"))).toMatch(/must join each ring in a lower class/);
});

test("a proof and a run both name the router at which a packet forgets its class", () => {
  const program = upward(2, "channel(0, router == 3)");
  const finding = "at router 0, up.rasm:5 takes a packet from class 1 back to class 0";
  expect(remedy(program)).toContain(finding);
  const result = run({ program, load: 0.4, vcs: 2, bufferFlits: 2 });
  expect(runReport(result).join("\n")).toContain(finding);
});

test.each([
  ["0, 1", "for a class, write OUT channel(port, class)"],
  ["channel(0, router = 3)", "write =="],
  ["channel(0, inclass OR router == 3)", "write ||"],
])("OUT %s is told what to write", (channel, advice) => {
  expect(build(upward(2, channel)).diagnostics[0].message).toContain(advice);
});

test("a program is known by its text, whatever its file is called", () => {
  const program = upward(1, 0);
  const files = {
    "up.txt": program.source,
    "up.asm": "OUT 0\n",
    "up.rasm": program.source,
    "stuck.txt": printExperiment({ program }, "yaml"),
  };
  inFolder(files, (folder) => {
    const programOf = (name) => readNetworkArgument(join(folder, name), [], {}).fields.program;
    for (const name of ["up.txt", "up.asm"]) expect(programOf(name)).toBe(join(folder, name));
    expect(programOf("stuck.txt")).toEqual(program);
  });
});

test("a saved proof is not taken for an experiment of a later version", () => {
  const saved = JSON.stringify(verify({ program: upward(1, 0) }));
  expect(() => parseExperiment(saved, "proof.json")).toThrow("is a command's report");
});

test("an SVG is not written under a name that promises another format", () => {
  expect(() => checkOutputs({ svg: "cycle.PNG" }, [])).toThrow("pictures are written as SVG");
});

test("the worked example's picture is that of its program", () => {
  const [, source] = /title="hang.rasm"\n(.*?)```/s.exec(read("docs/tasks/example-deadlock.md"));
  const result = verify({ program: { name: "hang.rasm", source } });
  expect(drawVerification(result, "svg")).toBe(read("docs/pictures/example-deadlock.svg"));
});
