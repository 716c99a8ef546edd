/** Executions of each line of the firmware. */
import { splitLines } from "../../isa/index.js";
import type { Details } from "../../network/index.js";
import { counted, grouped, joined, significant, sumBy } from "../../support/index.js";
import type { FigureSources } from "../figure-sources.js";
import { shortened } from "../svg-text.js";
import { AXIS, BLUE, GREY, MARGIN, type Sheet, text } from "./sheet.js";
import { barX, frame, text as labels } from "@observablehq/plot";

export interface Listing {
  readonly file: string;
  /** A line with no instruction has no count. */
  readonly lines: readonly {
    readonly line: number;
    readonly text: string;
    readonly executions?: number;
  }[];
}

export function buildListings({ profile }: Details, { sources }: FigureSources): Listing[] {
  return profile.flatMap((files, program) =>
    files.map(({ file, lines }, at) => {
      const counts = new Map(lines.map(({ line, executions }) => [line, executions]));
      // By place, as a result's copy of a program has shorter names for its files.
      const source = sources[program].at(at);
      const name = source?.name ?? file;
      return {
        file: profile.length > 1 ? `${name} (program ${program + 1})` : name,
        lines: source
          ? splitLines(source.text.trimEnd()).map((text, row) => ({
              line: row + 1,
              text,
              executions: counts.get(row + 1),
            }))
          : lines.map((line) => ({ ...line, text: "" })),
      };
    }),
  );
}

const MOST_LINES = 48;
const [ROW, TOP, BOTTOM, CHARACTER] = [13, 6, 38, 5.75];
const MOST_CHARACTERS = 30;
/** A long line goes on in the next row, from a space if it has one. */
const PIECES = new RegExp(`.{1,${MOST_CHARACTERS}}(?: |$)|.{${MOST_CHARACTERS}}`, "gu");

function compact(count: number): string {
  const power = Math.floor(Math.log10(Math.max(1, count)) / 3);
  return `${significant(count / 1000 ** power)}${["", "k", "M", "G", "T"][power]}`;
}

export function addProfile(
  sheet: Sheet,
  listings: readonly Listing[],
  { decisions }: Details,
): string {
  const all = listings.flatMap((listing) =>
    listing.lines.flatMap(({ line, text, executions }) =>
      executions === undefined ? [] : [{ listing, line, text, executions }],
    ),
  );
  const busiest = new Set(all.toSorted((a, b) => b.executions - a.executions).slice(0, MOST_LINES));
  const rows: { label: string; isFile?: boolean; line?: number; executions?: number }[] = [];
  all
    .filter((row) => busiest.has(row))
    .forEach(({ listing, line, text, executions }, at, shown) => {
      if (listing !== shown[at - 1]?.listing)
        rows.push({ label: shortened(listing.file, 48), isFile: true });
      const code = text.replace(/;.*/, "").replace(/\s+/g, " ").trim();
      const [first, ...rest] = shortened(code, 3 * MOST_CHARACTERS).match(PIECES) ?? [""];
      rows.push(
        { label: first.trim(), line, executions },
        ...rest.map((piece) => ({ label: piece.trim() })),
      );
    });
  const bars = rows.flatMap(({ executions }, y) =>
    executions === undefined ? [] : [{ y, x: executions }],
  );
  const codeLeft =
    MARGIN + 6 + CHARACTER * Math.max(2, ...rows.map(({ line = 0 }) => `${line}`.length));
  const longest = Math.max(8, ...rows.map(({ label, isFile }) => (isFile ? 0 : [...label].length)));
  const right = Math.max(1, ...bars.map(({ x }) => x));
  const mono = `font-family="Menlo, Consolas, 'Liberation Mono', monospace" font-size="9.5"`;
  const column = rows.map(({ label, isFile, line = "" }, at) => {
    const y = TOP + ROW * (at + 0.75);
    return isFile
      ? text(label, MARGIN, y, 'font-size="10" font-style="italic"')
      : text(`${line}`, codeLeft - 6, y, `${mono} fill="${GREY}" text-anchor="end"`) +
          text(label, codeLeft, y, mono);
  });
  const height = TOP + ROW * rows.length + BOTTOM;
  sheet.plot({
    height,
    marginTop: TOP,
    marginLeft: codeLeft + CHARACTER * longest + 6,
    marginRight: MARGIN + 4 + 5.5 * grouped(right).length,
    x: {
      ...AXIS,
      label: "Instructions executed",
      domain: [0, right],
      ticks: Math.min(3, right),
      tickFormat: compact,
    },
    y: {
      axis: null,
      domain: [...rows.keys()],
      paddingInner: 0.24,
      paddingOuter: 0.12,
      round: false,
    },
    marks: [
      barX(bars, { x: "x", y: "y", fill: BLUE }),
      labels(bars, {
        x: "x",
        y: "y",
        text: ({ x }: { x: number }) => grouped(x),
        textAnchor: "start",
        dx: 3,
        fontSize: 9.5,
      }),
      frame({ anchor: "bottom", strokeWidth: 0.7 }),
    ],
  });
  sheet.y -= height;
  sheet.add(column.join("\n"), height);
  const total = sumBy(all, ({ executions }) => executions);
  const mean = decisions > 0 ? `, ${significant(total / decisions)} for each` : "";
  return joined(" ", [
    `${counted(decisions, "routing decision")} in the whole run took ${counted(total, "instruction")}${mean}.`,
    all.length > MOST_LINES &&
      `These are the busiest ${MOST_LINES} of ${grouped(all.length)} lines.`,
  ]);
}
