/** The words of a command line, for reports that say what to type. */

export function flagOf(field: string): string {
  return `--${field.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** A word as it would be typed for a POSIX shell. */
export function asTyped(word: string): string {
  return /^[\w./:=,-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** A command as it would be typed. A flag is left out if it has no value, and repeated for each item of a list. */
export function commandText(
  words: readonly string[],
  flags: readonly (readonly [field: string, value: unknown])[],
): string {
  const flagWords = flags.flatMap(([field, given]) =>
    [given ?? []]
      .flat()
      .flatMap((value: unknown) =>
        typeof value === "boolean"
          ? [flagOf(value ? field : `no-${field}`)]
          : [flagOf(field), String(value)],
      ),
  );
  return ["flitwork", ...words, ...flagWords].map(asTyped).join(" ");
}
