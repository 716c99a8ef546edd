/** A table with a row for each link, as a spreadsheet or a script saves it. */
import Papa from "papaparse";
import { quote } from "../../support/index.js";
import type { FullGraphSpec } from "../../topology/index.js";
import { ERROR_VALUE, plainName } from "../cells.js";
import { type Draft, oneLine } from "./draft.js";

interface Row {
  readonly cells: readonly string[];
  readonly line: number;
  readonly hasBadQuotes?: boolean;
}

/** Each column's headings, without their spaces, marks or units. */
const HEADINGS = {
  from: /^(?:(?:from|source|src|start|origin|tail)(?:router|node|switch)?(?:id|name)?|(?:router|node|switch|end|vertex)(?:a|1|from))$/,
  to: /^(?:(?:to|target|dst|dest|destination|end|head)(?:router|node|switch)?(?:id|name)?|(?:router|node|switch|end|vertex)(?:b|2|to))$/,
  latency: /^(?:link)?(?:latency|delay|cycles|lat)(?:in)?(?:cycles)?$/,
  oneWay: /^(?:oneway|directed|type|direction)$/,
  terminals: /^terminals$/,
};
type Columns = Record<keyof typeof HEADINGS, number>;

const ONE_WAY = /^(?:true|yes|y|x|1|directed|one.?way|forward)$/i;
const TWO_WAY = /^(?:|false|no|n|0|undirected|two.?way|both|mutual)$/i;
const DELIMITERS = [",", ";", "\t", "|", " "];

function rowsOf(text: string, delimiter: string, preview = 0): Row[] {
  const spaced = delimiter === " " ? text.replace(/[^\S\n]+/g, " ").replace(/^ | $/gm, "") : text;
  // A space before an opening quotation mark would make it a part of the name.
  const tidy =
    delimiter === " "
      ? spaced
      : spaced.replaceAll(new RegExp(`(^|[${delimiter}]) +"`, "gm"), '$1"');
  const { data, errors } = Papa.parse<string[]>(tidy, { delimiter, newline: "\n", preview });
  let next = 1;
  const rows = data.map((cells, at) => {
    const line = next;
    next += cells.join("").split("\n").length;
    return { cells: cells.map(oneLine), line, hasBadQuotes: at === errors.at(0)?.row };
  });
  return rows.filter(({ cells }) => cells.some((cell) => cell !== ""));
}

const isComment = ({ cells }: Row): boolean =>
  /^(?:#|\/\/|%|```)/.test(cells[0]) && cells[0].search(ERROR_VALUE) !== 0;
const filled = ({ cells }: Row): number => cells.filter((cell) => cell !== "").length;

function columnsIn({ cells }: Row, isFirst: boolean): Columns | undefined {
  const keys = cells.map((cell) =>
    cell.toLowerCase().replace(/\(.{0,80}\)|\[.{0,80}\]|[^a-z\d]/g, ""),
  );
  const find = (heading: RegExp): number => keys.findIndex((key) => heading.test(key));
  const columns = Object.fromEntries(
    Object.entries(HEADINGS).map(([name, heading]) => [name, find(heading)]),
  ) as Columns;
  // These could be routers' names, and are taken so unless another heading stands beside them.
  const isDoubtful = /^(?:router|node|switch)[a1]$|^start$/.test(keys[columns.from] ?? "");
  const hasOthers = Math.max(columns.latency, columns.terminals, columns.oneWay) >= 0;
  if (columns.from >= 0 && columns.to >= 0 && (!isDoubtful || hasOthers)) return columns;
  return isFirst && columns.latency >= 2 && keys[0] ? { ...columns, from: 0, to: 1 } : undefined;
}

/** The delimiter that gives a row of headings, or else the first that splits most of the rows. */
function delimiterOf(text: string): string {
  const samples = DELIMITERS.map((delimiter) => rowsOf(text.slice(0, 2 ** 16), delimiter, 200));
  const scores = samples.map(
    (rows) =>
      rows.filter((row) => filled(row) > 1 && !isComment(row)).length / (rows.length || 1) +
      Number(rows.some((row) => columnsIn(row, false))),
  );
  const most = Math.max(...scores);
  const [comma, semicolon] = scores;
  // Where both split the rows, the commas are decimal ones.
  return semicolon === most && comma === most
    ? ";"
    : (DELIMITERS[scores.findIndex((score) => score > most - 0.25 && score > 0)] ?? ",");
}

/** With no known headings, the first row is taken for some if its names are never met again, and are unlike the rest. */
function isUnknownHeader([first, ...rest]: readonly Row[]): boolean {
  if (rest.length === 0) return false;
  const isNumber = (cell = ""): boolean => /^[-+]?\d/.test(cell);
  const ends = first.cells.slice(0, 2);
  return (
    (ends.every((cell) => !isNumber(cell)) && rest.every(({ cells }) => isNumber(cells[0]))) ||
    (/^\p{L}/u.test(first.cells[2] ?? "") && isNumber(rest[0].cells[2])) ||
    (columnsIn({ ...first, cells: [...ends, "latency"] }, false) !== undefined &&
      !rest.some(({ cells }) => ends.includes(cells[0]) || ends.includes(cells[1])))
  );
}

function tableOf(text: string, delimiter: string, draft: Draft): [Columns, Row[]] {
  const all = rowsOf(text.replace(/^"?sep=.*/i, ""), delimiter);
  const broken = all.find((row) => row.hasBadQuotes);
  if (broken)
    draft.refuse(broken.line, "a cell that begins with a quotation mark must end with one");
  const first = all.findIndex((row) => filled(row) > 1 && !isComment(row));
  const top = all.slice(0, 20).findIndex((row, at) => columnsIn(row, at === first));
  const columns = top < 0 ? undefined : columnsIn(all[top], true);
  if (columns) {
    const { cells, line } = all[top];
    cells.forEach((heading, at) => {
      if (heading !== "" && !Object.values(columns).includes(at))
        draft.note(
          line,
          heading,
          `the column ${quote(heading)} is not read. Known: from, to, latency, one-way, terminals`,
        );
    });
    const isAgain = (row: Row): boolean => row.cells.join() === cells.join();
    const rows = all.slice(top + 1).filter((row) => !isComment(row) && !isAgain(row));
    const endsOf = (row?: Row): string => `${row?.cells[columns.from]},${row?.cells[columns.to]}`;
    if (/^-?,-?$/.test(endsOf(rows[0])) && !/\d/.test(rows[0].cells.join()))
      draft.note(rows.splice(0, 1)[0].line, "units", "this row names no router, and is left out");
    if (/^(?:total|sum):?,$/i.test(endsOf(rows.at(-1))))
      draft.note(rows.splice(-1)[0].line, "total", "this row is a total, and is left out");
    return [columns, rows];
  }
  if (first < 0)
    draft.refuse(1, "no row names two routers; write from,to,latency and then a row for each link");
  const [one, other] = all[first].cells.map((cell) => cell.toLowerCase());
  if (HEADINGS.latency.test(other) || HEADINGS.terminals.test(other))
    draft.refuse(
      all[first].line,
      `only ${quote(one)} names routers, but a link needs the columns from and to`,
    );
  const margin = all.reduce(
    (least, { cells }) =>
      Math.min(
        least,
        cells.findIndex((cell) => cell !== ""),
      ),
    Infinity,
  );
  // A lone cell above the first link is a title, unless it is a router: then that link has lost an end.
  const names = new Set(all.slice(first).flatMap(({ cells }) => cells.slice(margin, margin + 2)));
  const half = all
    .slice(0, first)
    .findIndex(({ cells }) => cells.length > 1 && cells.some((cell) => cell && names.has(cell)));
  // NetworkX ends each row with its attributes, or `{}` for none.
  const rows = all
    .slice(half < 0 ? first : half)
    .filter((row) => !isComment(row))
    .map(({ cells, line }) => ({
      cells: cells.slice(margin).filter((cell) => cell !== "{}"),
      line,
    }));
  if (isUnknownHeader(rows)) {
    const { line } = rows.splice(0, 1)[0];
    draft.note(
      line,
      "headings",
      "these are taken for headings, and the columns as from, to and latency",
    );
  }
  const wide = rows.find(({ cells }) => cells.slice(3).some((cell) => cell !== ""));
  if (wide)
    draft.refuse(
      wide.line,
      "with no headings, a row is from, to and latency; for more, begin with a row such as from,to,latency,one-way,terminals",
    );
  return [{ from: 0, to: 1, latency: 2, oneWay: -1, terminals: -1 }, rows];
}

export function readEdgeList(text: string, draft: Draft): FullGraphSpec {
  const delimiter = /^"?sep=(.)/i.exec(text)?.[1] ?? delimiterOf(text);
  const [columns, rows] = tableOf(text, delimiter, draft);
  for (const { cells, line } of rows) {
    const cell = (column: keyof Columns): string => cells[columns[column]] ?? "";
    const [from, to] = [cell("from"), cell("to")].map(plainName);
    const lost = [from, to].find((name) => ERROR_VALUE.exec(name)?.[0] === name);
    if (lost) draft.refuse(line, `found ${lost}, a spreadsheet's error, in place of a router`);
    const [latency, way, terminals] = [cell("latency"), cell("oneWay"), cell("terminals")];
    if (from === "" || (to === "" && terminals === ""))
      draft.refuse(
        line,
        `found ${quote(cells.filter(Boolean).join(", "))}, but a link needs a router at each end`,
      );
    const router = draft.router(from, line);
    if (terminals !== "") {
      const count = draft.terminals(terminals, line, delimiter);
      if (count !== (router.terminals ??= count))
        draft.refuse(
          line,
          `${quote(from)} has ${count} terminals here, but ${router.terminals} above; the count is that of the router that the row begins with`,
        );
    }
    if (to === "") continue;
    if (!ONE_WAY.test(way) && !TWO_WAY.test(way))
      draft.refuse(line, `found ${quote(way)}, but whether a link is one-way must be yes or no`);
    const link = {
      from: router.name,
      to: draft.router(to, line).name,
      ...(latency !== "" && { latency: draft.latency(latency, line, delimiter) }),
      ...(ONE_WAY.test(way) && { oneWay: true }),
    };
    draft.link(link, line);
  }
  if (columns.oneWay < 0 && isListedBothWays(draft)) {
    draft.links.forEach((link, at) => (draft.links[at] = { ...link, oneWay: true }));
    draft.note(
      rows[0].line,
      "both ways",
      "every link is listed in both directions, so each row is taken as one channel; a one-way column would say otherwise",
    );
  }
  return draft.finish();
}

function isListedBothWays({ links }: Draft): boolean {
  const ends = (first: "from" | "to", second: "from" | "to"): string =>
    links
      .map((link) => `${link[first]}\t${link[second]}`)
      .sort()
      .join("\n");
  return links.length > 0 && ends("from", "to") === ends("to", "from");
}
