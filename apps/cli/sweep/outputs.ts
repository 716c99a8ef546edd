/** What a sweep leaves in its folder, besides its points. */
import { mkdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { type SweepResult, curveTable, sweepTable } from "../../../experiments/index.js";
import { csvLine } from "../../../support/index.js";
import { isFile } from "../files.js";
import { writeFiles } from "../output-files.js";
import { readPiece } from "../read-piece.js";
import { type NamedText, drawSweep } from "../reports/draw.js";
import { replaceFigures, setAside, tidying } from "../reports/folder.js";
import { errorCode } from "../terminal.js";

/** Writing takes far less than this, so an older lock is that of a process that was killed. */
const STALE_MILLISECONDS = 20_000;

/** Keeps another sweep from mixing its files in among these. */
async function alone(folder: string, action: () => void): Promise<void> {
  const lock = join(folder, ".writing");
  for (;;) {
    try {
      mkdirSync(lock);
      break;
    } catch (error) {
      // Whatever else is wrong with the folder, writing will say it better.
      if (errorCode(error) !== "EEXIST") break;
      if (
        Date.now() - (statSync(lock, { throwIfNoEntry: false })?.mtimeMs ?? Date.now()) >
        STALE_MILLISECONDS
      )
        break;
      await setTimeout(50);
    }
  }
  try {
    action();
  } finally {
    rmSync(lock, { force: true, recursive: true });
  }
}

/** Details are bulky, so only the saved points and the figures have them. */
export function withoutDetails(result: SweepResult): SweepResult {
  return { ...result, points: result.points.map((point) => ({ ...point, details: undefined })) };
}

const OPENINGS = {
  "points.csv": /^(?:curve,network,program,|\s*$)/,
  "curves.csv": /^(?:curve,offeredLoad,|\s*$)/,
  "sweep.json": /^\{\s*"format": "flitwork-sweep"/,
};

/** A user's own file may have one of these names. */
function keepStrangers(folder: string): void {
  for (const [name, opening] of Object.entries(OPENINGS)) {
    const path = join(folder, name);
    if (isFile(path) && !opening.test(new TextDecoder().decode(readPiece(path, 0))))
      setAside(folder, name);
  }
}

/** Returns their paths. */
export async function writeOutputs(
  folder: string,
  result: SweepResult,
  isBare: boolean,
): Promise<string[]> {
  const data: NamedText[] = [
    ["points.csv", sweepTable(result).map(csvLine).join("")],
    ["curves.csv", curveTable(result).map(csvLine).join("")],
    ["sweep.json", `${JSON.stringify(withoutDetails(result), null, 2)}\n`],
  ];
  let figures: NamedText[] = [];
  try {
    figures = drawSweep(result, isBare);
  } finally {
    // The numbers are written even if they cannot be drawn.
    await alone(folder, () => {
      tidying(folder, () => keepStrangers(folder));
      replaceFigures(folder, figures, (sealed) =>
        writeFiles([...data, ...sealed].map(([name, text]) => [join(folder, name), text])),
      );
    });
  }
  return [...data, ...figures].map(([name]) => join(folder, name));
}
