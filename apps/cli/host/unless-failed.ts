/** The result of a file operation, or `undefined` if it fails for any reason. */
export function unlessFailed<T>(operation: () => T): T | undefined {
  try {
    return operation();
  } catch {
    return undefined;
  }
}
