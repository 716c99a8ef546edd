import { AssemblyError, type Diagnostic, formatDiagnostics } from "../../../assembler/index.js";
import type { Fault } from "../../../emulator/index.js";
import type { NetworkFault } from "../../../network/index.js";
import type { InputError } from "../../../support/index.js";
import { printError, printJson } from "../terminal.js";

/** An error in a program says where it is, and any other may be told. */
export function errorText({ message }: InputError, origin?: string): string {
  if (/^.*:\d+: (?:error|warning): /.test(message)) return message;
  return `${origin === undefined ? "" : `${origin}: `}error: ${message}`;
}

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

export function headerText(header: Readonly<Record<string, number>>): string {
  return Object.entries(header)
    .map(([name, value]) => `${name} = ${value}`)
    .join(", ");
}

export function faultLines(fault: Fault | NetworkFault): string[] {
  const { file, line, kind, message, text, header } = fault;
  const where =
    "router" in fault
      ? [
          `at router ${fault.router}, input ${fault.inport}, class ${fault.class}, with a packet from terminal ${fault.source} to ${fault.destination}`,
        ]
      : [];
  const facts = [
    ...where,
    ...(Object.keys(header).length > 0 ? [`header: ${headerText(header)}`] : []),
  ];
  return [
    `${file}:${line}: ${kind}: ${message}`,
    `${String(line).padStart(5)} | ${text}`,
    ...facts.map((fact) => `        ${fact}`),
  ];
}
