/** Input as it goes wrong: valid samples with a few slips in them, and now and then plain noise. */
import fc from "fast-check";

// prettier-ignore
const NUMBERS = [
  "0", "1", "2", "3", "7", "16", "64", "-1", "-0", "0.5", "1.5", ".", "1e-9", "1e-320", "1e9", "1e309", "007", "0x10", "0b1", "1_0", "1,000",
  "65536", "2147483648", "4294967296", "9007199254740993", "9".repeat(400), "NaN", "Infinity", "٣",
];
// prettier-ignore
const WORDS = ["constructor", "__proto__", "toString", "length", "null", "true", "none", "x", "é", "İ", "😀"];
const MARKS = [..."\n\r\t \0\x1A\u00A0\u2028\uFEFF\uD800,;:=.+-*/\\|&@#%!?\"'`<>()[]{}$^~"];
const PIECES = ["", "", "..", "--", "->", "//", "/*", ...NUMBERS, ...WORDS, ...MARKS];

const tokensOf = (text) => text.match(/\d+(?:\.\d+)?|[a-z_]+|[^]/gi) ?? [];
/** fast-check favours the ends of a range, and a slip should be as likely in the middle. */
const place = fc.noBias(fc.nat());
const few = (slip) =>
  fc.oneof(
    fc.array(slip, { minLength: 1, maxLength: 1 }),
    fc.array(slip, { minLength: 2, maxLength: 4 }),
  );
const anyOf = (values) => fc.noBias(fc.constantFrom(...values));

/** Changes one of the tokens that match. The syntax mostly survives that, so the checks behind it are reached. */
const replacing = (pattern, values) =>
  fc.tuple(place, anyOf(values)).map(([at, value]) => (tokens) => {
    const places = [...tokens.keys()].filter((each) => pattern.test(tokens[each]));
    return places.length > 0 ? tokens.with(places[at % places.length], value) : tokens;
  });

function slipIn(samples) {
  const own = [...new Set(samples.flatMap(tokensOf))];
  const splicing = (...parts) =>
    fc.tuple(place, ...parts).map(([at, count, piece]) => (tokens) => {
      const from = at % (tokens.length + 1);
      return tokens.toSpliced(from, count, piece(tokens.slice(from, from + count).join("")));
    });
  const constant = (values) => anyOf(values).map((value) => () => value);
  const repeating = anyOf([0, 2, 3, 100, 3000]).map((times) => (text) => text.repeat(times));
  return fc.oneof(
    { weight: 2, arbitrary: replacing(/^\d/, [..."012345689"]) },
    { weight: 3, arbitrary: replacing(/^\d/, NUMBERS) },
    { weight: 2, arbitrary: replacing(/^[a-z]/i, [...WORDS, ...own.filter((t) => /\w/.test(t))]) },
    { weight: 3, arbitrary: splicing(fc.nat(2), constant(PIECES)) },
    splicing(fc.nat(2), constant(own)),
    splicing(fc.nat(3), repeating),
    splicing(anyOf([5, 12, 30, Infinity]), constant([""])),
  );
}

export function damagedText(samples) {
  const slipped = fc
    .tuple(anyOf(samples), few(slipIn(samples)))
    .map(([text, slips]) => slips.reduce((tokens, slip) => slip(tokens), tokensOf(text)).join(""));
  const unit = anyOf([...PIECES, ...samples.flatMap(tokensOf)]);
  return fc.oneof(
    { weight: 12, arbitrary: slipped },
    { weight: 2, arbitrary: fc.string({ unit }) },
    fc.string({ unit: "binary" }),
  );
}

/** A few of `name=value`, parted by semicolons. Any name may get any of the values, whole or damaged. */
export function anySettings(names, values) {
  const value = fc.oneof(anyOf(values), anyOf(NUMBERS), damagedText(values));
  return few(fc.tuple(anyOf(names), value)).map((settings) =>
    settings.map((setting) => setting.join("=")).join("; "),
  );
}

export function damagedBytes(samples) {
  const slip = fc.tuple(place, anyOf([0, 1, 1, 4, Infinity]), fc.uint8Array({ maxLength: 2 }));
  const slipped = fc
    .tuple(anyOf(samples), few(slip))
    .map(([bytes, slips]) =>
      Uint8Array.from(
        slips.reduce(
          (all, [at, count, put]) => all.toSpliced(at % (all.length + 1), count, ...put),
          [...bytes],
        ),
      ),
    );
  return fc.oneof({ weight: 8, arbitrary: slipped }, fc.uint8Array());
}

/** Deeper than the stack. It is put in as text, since JSON.stringify could not write it. */
const [DEEP, NESTED] = ["(deep)", "[".repeat(20_000) + "]".repeat(20_000)];
// prettier-ignore
const VALUES = [
  undefined, null, true, false, "", " ", "\n", "constructor", "__proto__", "1", [], [[]], [null], [0], {}, { length: 1 }, { toString: 1 },
  0, 1, 2, 3, 16, -1, 0.5, 1e-320, 65_536, 2 ** 31, 2 ** 53, 1e308, DEEP,
];

/** Every value within `data`, with the keys that lead to it. */
const partsOf = (data, path = []) => [
  [path, data],
  ...Object.entries(typeof data === "object" ? (data ?? {}) : {}).flatMap(([key, value]) =>
    partsOf(value, [...path, key]),
  ),
];

function withPart(data, [key, ...rest], value) {
  if (key === undefined) return value;
  const part = withPart(Object.hasOwn(Object(data), key) ? data[key] : undefined, rest, value);
  return Array.isArray(data) && /^\d+$/.test(key)
    ? Object.assign([...data], { [key]: part })
    : { ...(typeof data === "object" && data), [key]: part };
}

/** Sound JSON, in which a few values are of the wrong kind or size, or come from another sample. */
export function damagedJson(samples) {
  const known = samples.flatMap((sample) => partsOf(sample));
  const atSomePart = (values) =>
    fc.tuple(place, anyOf(values)).map(([at, value]) => (data) => {
      const parts = partsOf(data);
      return withPart(data, parts[at % parts.length][0], value);
    });
  const slip = fc.oneof(
    { weight: 4, arbitrary: atSomePart(VALUES) },
    atSomePart(known.map(([, value]) => value)),
    anyOf(known).map((part) => (data) => withPart(data, ...part)),
  );
  return fc
    .tuple(anyOf(samples), few(slip))
    .map(([data, slips]) => JSON.stringify(slips.reduce((all, each) => each(all), data)) ?? "")
    .map((json) => json.replaceAll(`"${DEEP}"`, NESTED));
}
