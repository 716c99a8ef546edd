import { appendFileSync, copyFileSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { run, sweep } from "../../index.js";
import { runPage, sweepFigures } from "../../reports/figures/index.js";
import { figureSources } from "../../reports/index.js";
import { flitwork, inFolder, read } from "../helpers.js";

const parsed = (text) => parseHTML(text).document;
const host = { document: parsed("<html></html>"), figureSources };
const TINY = { network: "mesh:k=3", warmup: 50, cycles: 300 };
const runPoint = async (experiment) => run(experiment, { details: true });
const words = (svg) =>
  [...parsed(svg).querySelectorAll("text")].map((each) => each.textContent).join(" ");
const named = (figures) => Object.fromEntries(figures.map(({ name, svg }) => [name, svg]));

test("names and source stay text in every figure and in the report", async () => {
  const odd = `"'$(x)<script>&amp;]]>--><img src=x>`;
  const source = `; ${odd} \u0007\u001b\uFFFF\n${read("programs/cubes/mesh.rasm")}`;
  const experiments = [{ ...TINY, program: { name: `${odd}\u0001.rasm`, source } }];
  const result = await sweep(
    { curves: [{ label: `${odd}\u0000\uD800`, experiments }], loads: [0.1] },
    { runPoint },
  );
  const { figures, page } = sweepFigures(result, host);
  const pages = [page, runPage(result.points[0], [`${odd}\u001b`], host)];
  for (const text of [...pages, ...figures.map(({ svg }) => svg)]) {
    expect(text).not.toMatch(/<script|<img|\]\]>|&(?!#\d+;)|NaN|undefined/);
    expect(text.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\p{Cs}\uFFFF]/u);
    expect(text).not.toMatch(/url\(|@import|href="(?!data:)/);
  }
  for (const { svg } of figures) expect(words(svg)).toContain(odd);
  for (const text of pages)
    expect(
      [...parsed(text).querySelectorAll(".source td")].map((cell) => cell.textContent),
    ).toContain(`; ${odd} \uFFFD\uFFFD\uFFFD`);
});

test("figures state timing, saturation and losses, and one huge latency does not set the axis", async () => {
  const experiments = [{ ...TINY, routingDelay: 2, vcs: 1, faults: [{ router: 4, port: 0 }] }];
  const huge = async (experiment) => {
    const result = await runPoint(experiment);
    return experiment.load === 0.2 ? { ...result, meanLatency: 50_000 } : result;
  };
  const result = await sweep(
    { curves: [{ label: "a", experiments }], loads: [0.05, 0.1, 0.2, 1] },
    { runPoint: huge },
  );
  const svgs = named(sweepFigures(result, host).figures);
  for (const svg of Object.values(svgs)) {
    expect(words(svg)).toContain("Routing time: fixed, 2 cycles per router.");
    expect(words(svg)).toMatch(/\d% of packets/);
  }
  expect(words(svgs.latency)).toMatch(
    /saturates at 0\.\d+ \(between 0.2 and 1\);.*1 point lies above the axis/,
  );
  const ticks = [...parsed(svgs.latency).querySelectorAll('[aria-label="y-axis tick label"] text')];
  expect(Number(ticks.at(-1).textContent)).toBeLessThan(5 * result.points[0].meanLatency);
  // Of the 24 channels of a 3 by 3 mesh, two have failed.
  const map = parsed(svgs["curve-1-channels"]);
  expect(
    ["polygon", "[stroke-dasharray]", ".failed"].map((kind) => map.querySelectorAll(kind).length),
  ).toEqual([22, 2, 1]);
});

test.each([
  [
    "a deadlock",
    {
      network: "ring:k=6",
      program: "ring-no-dateline",
      vcs: 1,
      bufferFlits: 2,
      load: 1,
      cycles: 3000,
    },
    "deadlocked",
  ],
  ["a fault", { program: "mesh-off-the-edge", load: 0.5 }, "faulted"],
  ["saturation", { load: 1 }, "saturated"],
  ["no traffic", { network: "omega:n=2", load: 0 }, "no distribution"],
  [
    "a large network",
    { network: "mesh:k=25", load: 0.01, warmup: 0, cycles: 5 },
    "each cell shows",
  ],
])("a run with %s has its three figures", (_, changes, said) => {
  const page = runPage(run({ ...TINY, ...changes }, { details: true }), [], host);
  expect(page).not.toMatch(/NaN|undefined|Infinity/);
  expect(parsed(page).querySelectorAll("svg")).toHaveLength(3);
  expect(words(page)).toContain(said);
});

test("a sweep whose every point fails still has a report, which says why", async () => {
  const failing = () => Promise.reject(new Error("out of memory"));
  const result = await sweep(
    { curves: [{ label: "a", experiments: [TINY] }], loads: [0.1] },
    { runPoint: failing },
  );
  const { page } = sweepFigures(result, host);
  expect(page).toContain("out of memory");
  expect(page).not.toMatch(/NaN|undefined|Infinity/);
});

test("a later sweep removes earlier figures, and none of the user's files", () => {
  inFolder({ "out/report.html": "mine", "out/notes.svg": "notes" }, (folder) => {
    const out = (name) => join(folder, "out", name);
    const args = "sweep mesh:k=2 --loads 0.1 --cycles 100 --jobs 1 --out out";
    expect(flitwork(`${args} --vary vcs=1,2`, folder).status).toBe(0);
    appendFileSync(out("curve-2-profile.svg"), "edited");
    copyFileSync(out("curve-2-channels.svg"), out("chosen.svg"));
    expect(flitwork(args, folder).stderr).toContain("moved to out/kept/curve-2-profile.svg");
    expect(
      readdirSync(out(""))
        .filter((name) => name.endsWith(".svg"))
        .join(" "),
    ).toBe(
      "chosen.svg curve-1-channels.svg curve-1-distribution.svg curve-1-profile.svg latency.svg notes.svg throughput.svg",
    );
    expect(readdirSync(out("kept"))).toEqual(["curve-2-profile.svg", "report.html"]);
    expect(readFileSync(out("kept/report.html"), "utf8")).toBe("mine");
  });
});

test("run --report counts the lines of a program in another folder, and refuses a name that is not a page's", () => {
  inFolder({ "in/m.rasm": read("programs/cubes/mesh.rasm") }, (folder) => {
    const args = "run mesh:k=3 --program in/m.rasm --packet 0:2 --report";
    expect(flitwork(`${args} r.html`, folder).status).toBe(0);
    const row = parsed(readFileSync(join(folder, "r.html"), "utf8")).querySelectorAll(
      ".source tbody tr",
    )[14];
    expect([...row.children].map((cell) => cell.textContent.trim())).toEqual([
      "15",
      "4",
      "1.33",
      "CMP  target[i], here[i]",
    ]);
    expect(flitwork(`${args} r.svg`, folder).stderr).toContain("a report is an HTML file");
  });
});
