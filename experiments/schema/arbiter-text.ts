/** The text forms of the matrix arbiter's fields. Spaces, commas and `=` all separate words, and a list may stand for the text. */
import {
  MATRIX_POLICIES,
  type MatrixPolicy,
  type Reference,
  type TimedCommand,
} from "../../router/index.js";
import { InputError, LIMITS, grouped, keysOf, quote, unknownName } from "../../support/index.js";

export type ArbiterText = string | number | readonly (string | number)[];

const MOST_COMMANDS = 10_000;
const POLICIES = keysOf(MATRIX_POLICIES);

const splitWords = (text: ArbiterText): string[] => String(text).match(/[^\s,;=]+/g) ?? [];
const isNumber = (word: string): boolean => /^\d{1,10}$/.test(word);

export function parseReference(text: ArbiterText): Reference {
  const [kind, number = "", ...more] = splitWords(text);
  if ((kind !== "input" && kind !== "level") || !isNumber(number) || more.length > 0)
    throw new InputError(
      `found ${quote(text)}; write an input port or a level, counted from 0, as in input=3 or level=2`,
    );
  return kind === "input" ? { input: Number(number) } : { level: Number(number) };
}

export function parseOrder(text: ArbiterText): number[] {
  const words = splitWords(text);
  if (words.length === 0 || !words.every(isNumber))
    throw new InputError(`found ${quote(text)}; write input ports, highest first, as in 3,0,2`);
  const seen = new Set<number>();
  for (const input of words.map(Number)) {
    if (seen.has(input))
      throw new InputError(`it has input ${input} twice; give each at most once`);
    seen.add(input);
  }
  return [...seen];
}

export function needsReference(policy: MatrixPolicy): boolean {
  return policy.startsWith("selective");
}

function parseCommand(text: string): TimedCommand {
  const [, time = "", rest = ""] = /^(\d+)\s*:(.*)$/s.exec(text) ?? [];
  const [name = "", ...words] = splitWords(rest);
  const refuse = (form: string): never => {
    throw new InputError(`found ${quote(text)}; write ${form}`);
  };
  if (!name) refuse("CYCLE:COMMAND, as in 1000:swap=0,3; 2000:reverse; 3000:mrg");
  const cycle = Number(time);
  if (cycle > LIMITS.cycles) refuse(`a cycle from 0 to ${grouped(LIMITS.cycles)}`);
  if (name === "swap") {
    const [a, b] = words.map(Number);
    if (words.length !== 2 || !words.every(isNumber) || a === b)
      refuse(`two different input ports, as in ${cycle}:swap=0,3`);
    return { cycle, kind: "swap", inputs: [a, b] };
  }
  const policy = POLICIES.find((each) => each === name);
  if (!policy && name !== "reverse")
    throw new InputError(unknownName("command", name, ["swap", "reverse", ...POLICIES]));
  if (words.length > 0 && !(policy && needsReference(policy))) refuse(`nothing after ${name}`);
  if (!policy) return { cycle, kind: "reverse" };
  const reference = words.length > 0 ? parseReference(words.join("=")) : undefined;
  return { cycle, kind: "policy", policy, reference };
}

/** In order of their cycles. Those of one cycle stay as they were written. */
export function parseSchedule(text: ArbiterText): TimedCommand[] {
  const entries = String(text)
    .split(/;|[\s,](?=\d+\s*:)/)
    .map((entry) => entry.trim())
    .filter((entry) => entry !== "");
  if (entries.length > MOST_COMMANDS)
    throw new InputError(
      `it has ${grouped(entries.length)} commands, past the limit of ${grouped(MOST_COMMANDS)}`,
    );
  return (entries.length > 0 ? entries : [""]).map(parseCommand).sort((a, b) => a.cycle - b.cycle);
}
