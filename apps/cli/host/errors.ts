import { AssemblyError, type Diagnostic, formatDiagnostics } from "../../../assembler/index.js";
import { errorText } from "../../../reports/index.js";
import type { InputError } from "../../../support/index.js";
import { printError, printJson } from "./terminal.js";

/** With `--json`, standard output still gets its one document. */
export function reportInputError(error: InputError, asJson: boolean): void {
  printError(errorText(error));
  try {
    if (asJson)
      printJson({
        error: error.message,
        ...(error instanceof AssemblyError && { diagnostics: error.diagnostics }),
      });
  } catch {
    // The error may be that standard output cannot be written.
  }
}

export function printWarnings(diagnostics: readonly Diagnostic[]): void {
  if (diagnostics.length > 0) printError(formatDiagnostics(diagnostics));
}

/** Says which of a lone handler's values were given by no `--set`. */
export function printUnset(names: readonly string[]): void {
  if (names.length > 0) printError(`note: taken as 0, as --set gave no value: ${names.join(", ")}`);
}
