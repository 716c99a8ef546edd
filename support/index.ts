export { Arena, SharedArena, type Snapshot, pinnedInts } from "./arena.js";
export { appendAt, groupBy, present } from "./collections.js";
export { type Cell, csvLine } from "./csv.js";
export {
  ALL,
  type Diagram,
  Diagrams,
  EMPTY,
  type Encoding,
  Intractable,
  MOST_VARIABLES,
} from "./diagrams.js";
export {
  type FieldPath,
  InputError,
  MOST_NAMES_LISTED,
  attempt,
  blaming,
  fieldName,
  inField,
  nearestName,
  quote,
  suggestion,
  unknownName,
  unlessRefused,
} from "./errors.js";
export { IntList, enlarged } from "./int-list.js";
export { once, useSavedValues } from "./lazy.js";
export { LIMITS, checkLimit } from "./limits.js";
export {
  binomial,
  consecutive,
  largestOf,
  lesser,
  maxBy,
  maximum,
  mean,
  minBy,
  onesIn,
  sum,
  sumBy,
  toDecimals,
  toDigits,
  upTo,
  withoutNoise,
} from "./numbers.js";
export { baseName, relativeTo } from "./paths.js";
export { type RandomPurpose, RandomStreams, mix } from "./random.js";
export { column, keysOf, overridden, pick } from "./records.js";
export {
  checked,
  choicesOf,
  decimal,
  expecting,
  integer,
  isMapping,
  list,
  mapping,
  oneOf,
  satisfying,
} from "./schema.js";
export { StateTable, stateName } from "./statechart.js";
export {
  LOAD_UNIT,
  aligned,
  counted,
  grouped,
  hex,
  joined,
  labelledRows,
  numberOrText,
  omissionLines,
  paragraphs,
  parseInteger,
  percent,
  significant,
} from "./text.js";
export { Wheel } from "./wheel.js";
