/** The manual's tables that come from the product's own. */
import { DIRECTIVES } from "../../assembler/index.js";
import { COMMANDS } from "../../debugger/console/commands.js";
import { INTERRUPTS } from "../../emulator/index.js";
import { BOOKSIM_KEYS } from "../../experiments/booksim/import.js";
import { BOOKSIM_ROUTING } from "../../experiments/booksim/routing.js";
import { FIELDS, defaultText } from "../../experiments/index.js";
import { list } from "../../index.js";
import { BRANCH_MASKS, BUILT_INS, INSTRUCTIONS, STATUS_FIELDS } from "../../isa/index.js";
import { hex } from "../../support/index.js";

const code = (text) => `\`${text}\``;
const bits = (value) => value.toString(2).padStart(4, "0");

function instructions(group) {
  const rows = INSTRUCTIONS.filter((type) => type.group === group);
  return [
    ["Instruction", "Opcode", "Format", "Effect"],
    ...rows.map(({ usage, opcode, format, effect }) => [
      code(usage),
      hex(opcode, 2),
      format,
      effect,
    ]),
  ];
}

export const TABLES = {
  general: () => instructions("general"),
  control: () => instructions("control"),
  adaptive: () => instructions("adaptive"),
  branches: () => [
    ["Spelling", ...[...BRANCH_MASKS.keys()].map(code)],
    ["Mask", ...[...BRANCH_MASKS.values()].map(bits)],
  ],
  status: () => [
    ["Field", ...STATUS_FIELDS.map(([name]) => name)],
    [
      "Bits",
      ...STATUS_FIELDS.map(([, shift, width]) =>
        width === 1 ? `${shift}` : `${shift + width - 1}–${shift}`,
      ),
    ],
  ],
  interrupts: () => [
    ["Priority", "Interrupt", "Code", "Effect"],
    ...INTERRUPTS.map((each, at) => [`${at + 1}`, each.name, bits(each.code), each.effect]),
  ],
  directives: () => [
    ["Directive", "Meaning"],
    ...[...DIRECTIVES.values()].map(({ usage, meaning }) => [code(usage), meaning]),
  ],
  functions: () => [
    ["Function", "Value"],
    ...[...BUILT_INS].map(([name, { parameters, variadic, meaning }]) => [
      code(`${name}(${parameters.join(", ")}${variadic ? ", …" : ""})`),
      meaning,
    ]),
  ],
  debugger: () => [
    ["Command", "Also", "Job"],
    ...COMMANDS.map(({ name, usage = "", aliases = [], summary }) => [
      code(`${name} ${usage}`.trim()),
      aliases.map(code).join(", "),
      summary,
    ]),
  ],
  settings: () => [
    ["Field", "Meaning", "Default"],
    ...Object.entries(FIELDS).map(([name, field]) => [
      code(name),
      field.meaning,
      defaultText(field, code) ?? code(field.default ?? false),
    ]),
  ],
  "booksim-routing": () => [
    ["Topology", "Routing functions, each with its program"],
    ...Object.entries(BOOKSIM_ROUTING).map(([topology, functions]) => [
      code(topology),
      Object.entries(functions)
        .map(([name, { program }]) => `${code(name)} (${program})`)
        .join(", "),
    ]),
  ],
  "booksim-keys": () => [
    ["Key", "Default", "Treatment", "Remark"],
    ...Object.entries(BOOKSIM_KEYS).map(([key, { default: standard, treatment, remark }]) => [
      code(key),
      standard && code(standard),
      treatment,
      remark.replace(/^(?:it|only|latency) /, (word) => word[0].toUpperCase() + word.slice(1)),
    ]),
  ],
  traffic: () => [
    ["Pattern", "Also", "Destination"],
    ...list().traffic.map(({ name, aliases, summary }) => [
      code(name),
      aliases.map(code).join(", "),
      summary,
    ]),
  ],
};
