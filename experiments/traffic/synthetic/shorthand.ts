/** A pattern on one line, as in `hot-spot:terminal=5,fraction=0.2` or `uniform:request=1,reply=5`. */
import { camelCase } from "../../../formats/index.js";
import { PATTERN_OPTIONS, findPattern } from "../../../network/index.js";
import { InputError, largestOf, numberOrText, quote, unknownName } from "../../../support/index.js";
import { flowFields } from "../flows/schema.js";
import { splitOptions } from "../shorthand.js";

/** The fields that each option gives, from its values. */
const OPTIONS: Readonly<Record<string, (values: number[]) => object>> = {
  terminal: (terminals) => ({ terminals }),
  terminals: (terminals) => ({ terminals }),
  weight: (weights) => ({ weights }),
  probability: (probabilities) => ({ probabilities }),
  radix: (radices) => ({ radices }),
  size: (sizes) => ({ sizes: sizes.map((flits) => ({ flits })) }),
  batch: (values) => ({ batch: { size: values.at(-1) } }),
};
/** Each is one number, for the field of its name. */
const PLAIN = [
  ...Object.entries(PATTERN_OPTIONS)
    .filter(([, { def }]) => def.innerType.def.type !== "array")
    .map(([name]) => name),
  "rate",
  "outstanding",
  "reply-vcs",
];
/** Each is text, or a number, for the field of its name. */
const WORDS = ["priority", "deadline", "injection"];
/** Each is a range, as in `2..3`, for one kind of request after another. */
const RANGES = ["vc-range", "reply-vc-range"];
const OTHERS = ["request", "reply", "start", "stop", ...WORDS, ...RANGES];
const NAMES = [...Object.keys(OPTIONS), ...PLAIN, ...OTHERS];

/** Those that a flow's pattern may have. */
export const PATTERN_OPTION_NAMES = NAMES.filter(
  (name) => !["size", "batch", "rate", "outstanding", "reply-vcs", ...OTHERS].includes(name),
);

export function patternFromText(written: string, otherNames: readonly string[] = []): object {
  const [name, ...options] = splitOptions(written);
  const spec = { pattern: findPattern(name, otherNames).name };
  const given = new Map<string, number[]>();
  const ranges = RANGES.map((): number[][] => []);
  for (const option of options) {
    const [, word, rule] = /^([\w-]+)\s*=\s*(.+)$/s.exec(option) ?? [];
    if (WORDS.includes(word)) {
      Object.assign(spec, { [word]: numberOrText(rule) });
      continue;
    }
    const side = RANGES.findIndex((each) => word && camelCase(each) === camelCase(word));
    if (side >= 0) {
      const [, first, last = first] = /^(\d+)(?:\s*(?:\.\.|-)\s*(\d+))?$/.exec(rule) ?? [];
      if (!first) throw new InputError(`found ${quote(option)}; write a range, as in ${word}=2..3`);
      ranges[side].push([Number(first), Number(last)]);
      continue;
    }
    const [, typed, value] = /^([\w-]+)\s*=\s*((?:\d*\.)?\d+)$/.exec(option) ?? [];
    if (!typed)
      throw new InputError(
        `found ${quote(option)}; a pattern's options are written as in hot-spot:terminal=5,fraction=0.2`,
      );
    const key = NAMES.find((each) => camelCase(each) === camelCase(typed));
    if (!key)
      throw new InputError(
        unknownName(
          "option",
          typed,
          [...new Set([...NAMES, ...flowFields()])],
          "the manual's docs/reference/traffic.md",
        ),
      );
    given.set(key, [...(given.get(key) ?? []), Number(value)]);
  }
  for (const [key, values] of given)
    Object.assign(
      spec,
      PLAIN.includes(key) ? { [camelCase(key)]: values.at(-1) } : OPTIONS[key]?.(values),
    );
  const [requests, replies, starts, stops] = ["request", "reply", "start", "stop"].map(
    (key) => given.get(key) ?? [],
  );
  const length = largestOf([requests, replies, ...ranges], (values) => values.length);
  const kinds = Array.from({ length }, (_, at) => ({
    flits: requests.at(at),
    replyFlits: replies.at(at),
    ...(at < ranges[0].length && { vcRange: ranges[0][at] }),
    ...(at < ranges[1].length && { replyVcRange: ranges[1][at] }),
  }));
  return {
    ...spec,
    ...(kinds.length > 0 && { requests: kinds }),
    ...(starts.length + stops.length > 0 && {
      burst: { start: starts.at(-1), stop: stops.at(-1) },
    }),
  };
}
