/** A measured run, the latency curves, and the commands that give the same. */
import { effect, useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { createNamer, sweepTable } from "../../../experiments/index.js";
import { latencyFigure } from "../../../reports/figures/index.js";
import {
  deadlockLines,
  faultLines,
  figureRows,
  headline,
  describeLimits,
  describeTiming,
} from "../../../reports/index.js";
import { csvLine } from "../../../support/index.js";
import type { Point } from "../../../topology/index.js";
import { Findings, IconButton, ProgressText, Region, copy } from "../shell/controls.js";
import { TextInput } from "../shell/text-input.js";
import { download, saveExperiment, saveProgram } from "../state/files.js";
import type { Job } from "../state/job.js";
import {
  addCurve,
  changeCurve,
  curves,
  measure,
  measured,
  removeCurve,
  runner,
  runningCurve,
  sweepResult,
  sweeper,
} from "../state/results.js";
import { experiment } from "../state/workspace.js";
import { commandLine } from "../workspace/command-line.js";
import { colourOfCurve, latencyChart } from "./latency-chart.js";

function Command({ name }: { name: "run" | "sweep" }): JSX.Element {
  const { text, needs } = commandLine(name, experiment.value);
  return (
    <p class="command">
      <code>{text}</code>{" "}
      <button class="link" aria-label={`Copy the ${name} command`} onClick={() => void copy(text)}>
        Copy
      </button>{" "}
      <button class="link" onClick={needs === "program" ? saveProgram : saveExperiment}>
        Save its file
      </button>
    </p>
  );
}

function Working({ job }: { job: Job }): JSX.Element | null {
  if (job.progress.value)
    return (
      <p>
        <ProgressText {...job.progress.value} />
      </p>
    );
  return null;
}

function Run(): JSX.Element {
  const { output: result, problem, of } = measured.value;
  const trouble = result?.deadlock
    ? deadlockLines(result.deadlock, createNamer(result))
    : result?.fault
      ? faultLines(result.fault, createNamer(result))
      : [];
  return (
    <Region label="One run">
      <div class="row">
        <button class="primary" onClick={() => void measure()}>
          Measure one run
        </button>
        <span class="quiet grow">
          {!of
            ? "At the load under Settings"
            : of !== experiment.value && "These figures are from before the last change"}
        </span>
      </div>
      <Working job={runner} />
      {problem && <p class="bad">{problem}</p>}
      {result && (
        <>
          <p role="status">
            <strong>{headline(result)}</strong>
          </p>
          <Findings rows={[...figureRows(result), ["Timing", describeTiming(result.experiment)]]} />
          {trouble.length > 0 && <pre>{trouble.join("\n")}</pre>}
          {result.notes.map((note) => (
            <p key={note} class="quiet">
              {note}
            </p>
          ))}
        </>
      )}
      <Command name="run" />
    </Region>
  );
}

function Chart(): JSX.Element {
  const host = useRef<HTMLDivElement>(null);
  const size = useSignal<Point>([0, 0]);
  useEffect(() => {
    const element = host.current;
    if (!element) return undefined;
    const observer = new ResizeObserver(
      () => (size.value = [element.clientWidth, element.clientHeight]),
    );
    observer.observe(element);
    const stop = effect(() => {
      const numbers = curves.value.map(({ number }) => number);
      if (size.value[0] > 0)
        element.replaceChildren(latencyChart(sweepResult.value.curves, numbers, size.value));
    });
    return () => (stop(), observer.disconnect());
  }, [size]);
  return <div class="chart" ref={host} />;
}

const exportFigure = (): void =>
  download("latency.svg", latencyFigure(document, sweepResult.value), "image/svg+xml");
const exportTable = (): void =>
  download("points.csv", sweepTable(sweepResult.value).map(csvLine).join(""), "text/csv");

function Curves(): JSX.Element {
  const { curves: summaries, points } = sweepResult.value;
  return (
    <Region label="Curves">
      <div class="row">
        <button class="primary" disabled={sweeper.isBusy.value} onClick={() => void addCurve()}>
          Add a latency curve
        </button>
        <span class="grow" />
        <button aria-label="Export SVG" disabled={points.length === 0} onClick={exportFigure}>
          SVG
        </button>
        <button aria-label="Export CSV" disabled={points.length === 0} onClick={exportTable}>
          CSV
        </button>
      </div>
      <Working job={sweeper} />
      {curves.value.length === 0 && (
        <p class="quiet">
          It runs from a light load to saturation. Curves stay, so you can edit the program and
          compare.
        </p>
      )}
      <ul class="legend">
        {curves.value.map(({ number, label, isWhole, points: own }, at) => {
          const isRunning = number === runningCurve.value;
          const facts = [
            ...describeLimits(summaries[at]),
            ...(isWhole ? [] : ["stopped early"]),
            ...own.slice(0, 1).map((point) => describeTiming(point.experiment)),
          ];
          return (
            <li key={number} style={{ "--colour": colourOfCurve(number) }}>
              <TextInput
                aria-label={`Name of curve ${number}`}
                value={label}
                onText={(text) => changeCurve(number, { label: text.trim() || label })}
              />
              <IconButton
                icon="close"
                label={`Remove curve ${number}`}
                onClick={() => removeCurve(number)}
              />
              <small class="quiet">{isRunning ? "running" : facts.join("; ")}</small>
            </li>
          );
        })}
      </ul>
      <Command name="sweep" />
    </Region>
  );
}

export function ResultsPanel(): JSX.Element {
  return (
    <>
      <Run />
      <Chart />
      <Curves />
    </>
  );
}
