/** What the one-line forms of traffic have in common: a name, and then options, as in `hot-spot:terminal=5,fraction=0.2`. */
import { camelCase } from "../../formats/index.js";
import { InputError, numberOrText, quote, unknownName } from "../../support/index.js";

/** The name, if there is one, and each option. A comma within brackets separates nothing. */
export function splitOptions(text: string): string[] {
  return text
    .replace(/^([\w\s-]*):/, "$1,")
    .split(/,(?![^(]{0,1000}\))|:(?=\s*[\w-]+\s*=(?!=))/)
    .map((part) => part.trim());
}

/** The options of a line that begins with the same name as `example`. One that has no value is `true`. */
export function namedOptions(
  text: string,
  example: string,
  names: readonly string[],
): Record<string, unknown> | undefined {
  const [name, ...options] = splitOptions(text);
  if (name !== splitOptions(example)[0]) return undefined;
  const fields: Record<string, unknown> = {};
  for (const option of options.filter(Boolean)) {
    const [, typed, value = "true"] = /^([\w-]+)(?:\s*=\s*(.+))?$/s.exec(option) ?? [];
    if (!typed)
      throw new InputError(`found ${quote(option)}; options are written as in ${example}`);
    if (!names.includes(camelCase(typed)))
      throw new InputError(unknownName("option", typed, names));
    fields[camelCase(typed)] = /^(?:true|false)$/.test(value)
      ? value === "true"
      : numberOrText(value);
  }
  return fields;
}
