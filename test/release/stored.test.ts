/**
 * What each release stored, and what it offered to scripts, still works. `npm run pin` adds a folder to
 * `test/fixtures/releases`; none that is there is ever changed.
 */
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parseFragment } from "../../apps/workbench/workspace/link.js";
import { parseExperiment, run } from "../../index.js";
import { ROOT, flitwork, inFolder } from "../helpers.js";
import { CALLS, fieldsOf, flagsOf } from "./surface.js";

const RELEASES = join(ROOT, "test/fixtures/releases");

describe.each(readdirSync(RELEASES))("of release %s", (release) => {
  const folder = join(RELEASES, release);
  const text = (name) => readFileSync(join(folder, name), "utf8");
  const data = (name) => JSON.parse(text(name));
  const figuresOf = ({ status, cycles, meanLatency, packets }) => ({
    status,
    cycles,
    meanLatency,
    packets,
  });

  test("the source, the image and its ROM have the same words", () => {
    const { words } = data("image.json").program;
    expect(flitwork("asm program.rasm --json", folder).json.words).toEqual(words);
    for (const file of ["image.json", "rom.hex"])
      expect(flitwork(`disasm ${file} --json`, folder).json.words).toEqual(words);
    expect(flitwork("verify image.json", folder).status).toBe(0);
  });

  test.each(["experiment.yaml", "result.json"])("%s runs to the stored result", (file) => {
    const stored = data("result.json");
    const { json } = flitwork(`run ${file} --json`, folder);
    expect(json).toMatchObject({ ...figuresOf(stored), experiment: stored.experiment });
  });

  test("the sweep's folder opens with every figure, and each of its points runs again", () => {
    const { curves, points } = data("sweep/sweep.json");
    inFolder({}, (out) => {
      const { json } = flitwork(["report", "sweep", "--json", "--out", out], folder);
      expect(json).toMatchObject({ curves, points });
      expect(readdirSync(out)).toEqual(
        expect.arrayContaining(["latency.svg", "curve-2-channels.svg"]),
      );
      const [heading] = text("sweep/points.csv").split(/\r?\n/);
      expect(readFileSync(join(out, "points.csv"), "utf8").split(/[,\r\n]/)).toEqual(
        expect.arrayContaining(heading.split(",")),
      );
    });
    for (const name of readdirSync(join(folder, "sweep/points"))) {
      const file = `sweep/points/${name}`;
      expect(run(parseExperiment(text(file)))).toMatchObject(figuresOf(data(file)));
    }
  });

  test("the workbench's link opens", async () => {
    expect(await parseFragment(text("link.txt").trim())).toMatchObject(data("link.json"));
  });

  test("every command still has its flags", () => {
    for (const [command, flags] of Object.entries(data("flags.json")))
      expect(flagsOf(command), command).toEqual(expect.arrayContaining(flags.split(" ")));
  });

  test("every command's JSON still has its fields", () => {
    const stored = data("fields.json");
    inFolder({}, (scratch) => {
      for (const call of CALLS.filter((each) => each in stored))
        expect(fieldsOf(call, scratch), call).toEqual(
          expect.arrayContaining(stored[call].split(" ")),
        );
    });
  });
});
