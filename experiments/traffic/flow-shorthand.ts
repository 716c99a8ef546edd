/** Flows on one line, parted by semicolons, as in `uniform:load=0.3; source=16,destination=0,start=2000,count=1`. */
import { InputError, quote, unknownName } from "../../support/index.js";
import { FLOW } from "./flow-spec.js";

export const FLOW_FIELDS = Object.keys(FLOW.shape);
/** Traffic that is not made of flows has these too. */
const SHARED = ["start", "priority", "deadline"];
const OWN = new RegExp(
  `(?:^|[:,])\\s*(?:${FLOW_FIELDS.filter((name) => !SHARED.includes(name)).join("|")})\\s*=`,
);
const MOST_SOURCES = 2 ** 20;

export const isFlowText = (text: string): boolean => text.includes(";") || OWN.test(text);

/** A pattern's name, if there is one, and its options. Commas within brackets part nothing. */
export function partsOf(text: string): string[] {
  return text
    .replace(/^([\w\s-]*):/, "$1,")
    .split(/,(?![^(]{0,1000}\))|:(?=\s*[\w-]+\s*=(?!=))/)
    .map((part) => part.trim());
}

export const numberOrText = (text: string): number | string =>
  /^(?:\d*\.)?\d+(?:e[+-]?\d+)?$/.test(text) ? Number(text) : text;

function terminalsOf(text: string): (number | string)[] {
  const [, from, to] = (/^(\d+)\s*\.\.\s*(\d+)$/.exec(text) ?? []).map(Number);
  if (!(to >= from && to - from < MOST_SOURCES)) return [numberOrText(text)];
  return Array.from({ length: to - from + 1 }, (_, at) => from + at);
}

function flowOf(text: string, patternOptions: readonly string[]): object {
  const parts = partsOf(text);
  const pattern = parts[0].includes("=") ? undefined : parts.shift();
  const flow: Record<string, unknown> = {};
  const options: string[] = [];
  let sources: (number | string)[] = [];
  for (const part of parts) {
    const [, name, value] = /^([\w-]+)\s*=\s*(.+)$/s.exec(part) ?? [];
    if (!name)
      throw new InputError(
        `found ${quote(part)}; a flow is written as in uniform:load=0.2,priority=1, or source=3,destination=0,period=50`,
      );
    if (name === "source" || name === "sources") sources = sources.concat(terminalsOf(value));
    else if (name === "size") flow.flits = numberOrText(value);
    else if (FLOW_FIELDS.includes(name)) flow[name] = name === "name" ? value : numberOrText(value);
    else if (pattern && patternOptions.includes(name)) options.push(part);
    else
      throw new InputError(
        unknownName("option", name, [...FLOW_FIELDS, ...(pattern ? patternOptions : [])]),
      );
  }
  return {
    ...(pattern && { pattern: options.length > 0 ? `${pattern}:${options.join()}` : pattern }),
    ...(sources.length > 0 && { sources }),
    ...flow,
  };
}

export function flowsFromText(text: string, patternOptions: readonly string[]): object {
  const written = text.split(";").filter((flow) => flow.trim() !== "");
  return { flows: written.map((flow) => flowOf(flow, patternOptions)) };
}
