/** The pieces of a report. It is one file, with no script, and its policy forbids any request. */
import { counted, grouped, joined, largestOf, significant } from "../../support/index.js";
import { escaped, shortened } from "../svg-text.js";
import type { Listing } from "./profile.js";
import type { Figure } from "./run-figures.js";
import { TWO_COLUMNS } from "./sheet.js";

const STYLE = `
body { font: 15px/1.45 Helvetica, Arial, sans-serif; color: #111; background: #fff; max-width: 66rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere }
h1 { font-size: 1.6rem } h2 { font-size: 1.25rem; margin-top: 2.2rem; border-bottom: 1px solid #ccc } h3 { font-size: 1rem; margin-bottom: .4rem }
a { color: #0072B2 } footer { color: #555; margin-top: 2rem } summary { cursor: pointer; font-weight: bold; margin: .8rem 0 .4rem }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 24rem), 1fr)); grid-auto-flow: dense; gap: 1.5rem; margin: 1.2rem 0 }
figure { margin: 0; break-inside: avoid } figure.wide { grid-column: 1 / -1 } figure svg { display: block; width: 100%; height: auto } figcaption { font-size: .85rem; padding-left: .7rem }
.scroll, pre { overflow-x: auto } pre { max-height: 34rem; background: #f6f6f6; padding: .8rem; font-size: 13px }
table { border-collapse: collapse; font-variant-numeric: tabular-nums } th, td { padding: .15rem .7rem; text-align: left; vertical-align: top; overflow-wrap: break-word }
th { border-bottom: 1px solid #111 } .numbers td, .numbers th { text-align: right } tbody tr:nth-child(even) { background: #f6f6f6 }
.contents td:not(:last-child) { white-space: nowrap } .source { font: 13px/1.35 Menlo, Consolas, "Liberation Mono", monospace } .source tbody tr { background: none } .source td { padding: 0 .7rem; white-space: pre; text-align: right }
.source td:first-child { color: #666 } .source td:last-child { text-align: left }`;
const MOST_SOURCE_LINES = 2000;

export const element = (tag: string, content: string): string =>
  `<${tag}>${escaped(content)}</${tag}>`;

export const paragraph = (content: string): string => element("p", content);

export const preformatted = (lines: readonly string[]): string =>
  `<pre>${lines.map(escaped).join("\n")}</pre>`;

export function folded(summary: string, markup: string, isOpen: boolean): string {
  return `<details${isOpen ? " open" : ""}>${element("summary", summary)}${markup}</details>`;
}

/** Each row is the markup of its cells. */
export function markupTable(
  kind: string,
  heading: readonly string[],
  rows: readonly string[],
): string {
  const head = heading.map((cell) => element("th", cell)).join("");
  return `<div class="scroll"><table class="${kind}"><thead><tr>${head}</tr></thead><tbody>\n${rows.map((row) => `<tr>${row}</tr>`).join("\n")}</tbody></table></div>`;
}

export function table(
  heading: readonly string[],
  rows: readonly (readonly string[])[],
  kind = "text",
): string {
  const markup = rows.map((row) => row.map((cell) => element("td", cell)).join(""));
  return markupTable(kind, heading, markup);
}

/** With `isSaveable`, each has a link that saves it as a file. */
export function gallery(figures: readonly Figure[], isSaveable = false): string {
  const items = figures.map(({ name, svg }) => {
    const link = isSaveable
      ? `<a download="${name}.svg" href="data:image/svg+xml,${escaped(encodeURIComponent(svg))}">Save ${name}.svg</a>`
      : "";
    const kind = svg.includes(`viewBox="0 0 ${TWO_COLUMNS} `) ? ' class="wide"' : "";
    return `<figure${kind}>${svg}${link && `<figcaption>${link}</figcaption>`}</figure>`;
  });
  return `<div class="figures">${items.join("\n")}</div>`;
}

function withoutTabs(text: string): string {
  return text.replace(/[^\t]*\t/g, (part) =>
    part.slice(0, -1).padEnd(8 * Math.ceil(part.length / 8)),
  );
}

export function sourceTable({ file, lines }: Listing, decisions: number): string {
  const most = largestOf(lines, ({ executions = 0 }) => executions) || 1;
  const shown =
    lines.length > MOST_SOURCE_LINES
      ? lines.filter(({ executions }) => executions).slice(0, MOST_SOURCE_LINES)
      : lines;
  const rows = shown.map(({ line, text, executions }) => {
    const share = (100 * (executions ?? 0)) / most;
    const bar = `background: linear-gradient(to left, #BFE0F5 ${share.toFixed(1)}%, transparent 0)`;
    return [
      element("td", `${line}`),
      executions === undefined ? "<td></td>" : `<td style="${bar}">${grouped(executions)}</td>`,
      element("td", executions && decisions ? significant(executions / decisions) : ""),
      element("td", shortened(withoutTabs(text), 400)),
    ].join("");
  });
  const note = `Of its ${counted(lines.length, "line")}, these ${grouped(shown.length)} are the first that were executed.`;
  return joined("", [
    element("h3", file),
    shown !== lines && paragraph(note),
    markupTable("source", ["Line", "Executions", "Per decision", "Source"], rows),
  ]);
}

export function page(title: string, version: string, parts: readonly string[]): string {
  return [
    '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`,
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `${element("title", title)}<style>${STYLE}</style></head><body>`,
    element("h1", title),
    ...parts,
    element("footer", `Made by Flitwork ${version}.`),
    "</body></html>\n",
  ].join("\n");
}
