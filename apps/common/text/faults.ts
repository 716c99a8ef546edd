/** What has gone wrong, for people. */
import type { Fault } from "../../../emulator/index.js";
import type { NetworkFault, SilentFault } from "../../../network/index.js";
import { type InputError, counted, grouped } from "../../../support/index.js";

/** An error in a program says where it is, and any other may be told. */
export function errorText({ message }: InputError, origin?: string): string {
  if (/^.*:\d+: (?:error|warning): /.test(message)) return message;
  return `${origin === undefined ? "" : `${origin}: `}error: ${message}`;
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

export function partText({ router, port, stuck }: Omit<SilentFault, "cycle">): string {
  if (stuck) return `router ${router} jammed ${stuck}`;
  return port === undefined ? `router ${router}` : `link ${router}:${port}`;
}

export function failuresText(failures: readonly SilentFault[]): string {
  const shown = failures
    .slice(0, 8)
    .map(
      ({ cycle, ...part }) => `${partText(part)}${cycle > 0 ? ` at cycle ${grouped(cycle)}` : ""}`,
    );
  return (
    shown.join(", ") +
    (failures.length > shown.length
      ? `, and ${counted(failures.length - shown.length, "other")}`
      : "")
  );
}
