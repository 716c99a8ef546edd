/** Flows on one line, separated by semicolons, as in `uniform:load=0.3; source=16,destination=0,start=2000,count=1`. */
import {
  InputError,
  consecutive,
  numberOrText,
  quote,
  unknownName,
} from "../../../support/index.js";
import { splitOptions } from "../shorthand.js";
import { PATTERN_OPTION_NAMES } from "../synthetic/shorthand.js";
import { flowFields, isFlowText } from "./schema.js";

const MOST_SOURCES = 2 ** 20;
/** This is a setting of all the flows, and stands between semicolons as one of them would. */
const INJECTION = /^injection\s*=\s*/;

function parseTerminals(text: string): (number | string)[] {
  const [, from, to] = (/^(\d+)\s*\.\.\s*(\d+)$/.exec(text) ?? []).map(Number);
  if (!(to >= from && to - from < MOST_SOURCES)) return [numberOrText(text)];
  return consecutive(from, to - from + 1);
}

function parseFlow(text: string): object {
  const parts = splitOptions(text);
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
    if (name === "source" || name === "sources") sources = sources.concat(parseTerminals(value));
    else if (name === "size") flow.flits = numberOrText(value);
    else if (flowFields().includes(name))
      flow[name] = name === "name" ? value : numberOrText(value);
    else if (pattern && PATTERN_OPTION_NAMES.includes(name)) options.push(part);
    else
      throw new InputError(
        unknownName(
          "option",
          name,
          [...flowFields(), ...(pattern ? PATTERN_OPTION_NAMES : [])],
          "the manual's docs/reference/traffic.md",
        ),
      );
  }
  return {
    ...(pattern && { pattern: options.length > 0 ? `${pattern}:${options.join()}` : pattern }),
    ...(sources.length > 0 && { sources }),
    ...flow,
  };
}

export function flowsFromText(text: string): object | undefined {
  if (!isFlowText(text)) return undefined;
  const written = text.split(";").map((part) => part.trim());
  const setting = written.findLast((part) => INJECTION.test(part));
  return {
    flows: written.filter((part) => part !== "" && !INJECTION.test(part)).map(parseFlow),
    ...(setting && { injection: setting.replace(INJECTION, "") }),
  };
}
