import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { assemble, formatDiagnostics } from "../../index.js";
import { PROGRAMS } from "../../programs/index.js";
import { ROOT, lines, read } from "../helpers.js";

// Each file says in comments what each of its lines must be told, and may be told nothing else.
test.each(readdirSync(join(ROOT, "test/assembler/cases")))(
  "%s gives its diagnostics in one pass",
  (file) => {
    const source = read(`test/assembler/cases/${file}`);
    const expected = source.split("\n").flatMap((text, at) => {
      const [, severity, part] = /; (error|warning): (.*)/.exec(text) ?? [];
      return severity ? [{ line: at + 1, severity, message: expect.stringContaining(part) }] : [];
    });
    expect(
      assemble(source).diagnostics.map(({ line, severity, message }) => ({
        line,
        severity,
        message,
      })),
    ).toEqual(expected);
  },
);

test.each(PROGRAMS.map(({ name }) => name))("the bundled program %s has no diagnostics", (name) => {
  expect(assemble(name).diagnostics).toEqual([]);
});

test("an error shows its span, and the macros, repeats and includes around it", () => {
  const includes = {
    "lib/steps.rasm": lines(
      ".macro step port",
      "\tOUT\t8 / port",
      ".endm",
      ".repeat i, 2",
      "  step 1 - i",
      ".endr",
    ),
  };
  const { diagnostics } = assemble({
    name: "main.rasm",
    source: lines("", '.include "lib/steps.rasm"'),
    includes,
  });
  expect(
    formatDiagnostics(diagnostics.filter(({ severity }) => severity === "error")).split("\n"),
  ).toEqual([
    "lib/steps.rasm:2:6: error: division by zero",
    "    2 |     OUT    8 / port",
    "      |            ^^^^^^^^",
    'lib/steps.rasm:5:3: note: in the macro "step", used here',
    "lib/steps.rasm:4:1: note: in this .repeat, when i is 1",
    "main.rasm:2:1: note: included from here",
    "1 error",
  ]);
});

test("a faulty line in a body is reported once, however often it is expanded", () => {
  expect(assemble(lines(".repeat 50", "NOPE", ".endr")).diagnostics).toHaveLength(1);
});

test("a second declaration points at the first", () => {
  expect(assemble(lines("a: OUT 0", "a:")).diagnostics).toMatchObject([
    { line: 2, notes: [{ line: 1, column: 1 }] },
  ]);
});

test.each([
  ["", /no instructions/],
  ["OUT east\neast: OUT 0", /"east" is a label.*write B east/],
  [".topology mesh\nB n\nOUT 0", /unknown label "n"/],
  [".const c = router / 0\nOUT c", /division by zero/],
  [".const c = 2 (k)\nOUT c", /expected a comma/],
  [".equ K 3\nOUT K", /expected "="/],
  ["R1: Out local\nOUT 3", /R1 is a register/],
  [".repeat i, nn\n.const c[i] = i\n.endr\nCMP R1, c[0]\nOUT 0", /unknown name "nn"/],
  ["FROB R1, R2\nOUT 0", /^unknown instruction "FROB". For the full list, see .*handler.md$/],
  [".regs a, b\nMOV a, b\nOUT a", /did you mean ".reg"/],
  [".reg a b\nMOV a, b\nOUT a", /expected a comma/],
  [".repat i, 2\nCMP R1, #i\n.endr\nOUT 0", /did you mean ".repeat"/],
  [".topolgy mesh\nOUT k + n", /did you mean ".topology"/],
  [".extension adaptve\nALT 1\nOUT 0", /did you mean "adaptive"/],
  [".if router == 2\nfoo: OUT 1\n.endif\nB foo", /write a .router section/],
  ["B arrived\narrived\nOUT 0", /end it with a colon/],
  [".macro m a, b\nOUT a\n.endm\nm(3, 1)", /not put in brackets/],
  [
    '.topology mesh:n=3\n.require n == 2, "two only"\nOUT nope',
    /two only \(the network is mesh:k=8,n=3\)/,
  ],
  [".topology tours\nOUT 0", /did you mean "torus"/],
  [".equ a = k\nOUT 0", /name one, as in .topology mesh/],
  ['.include "gone.rasm"\nOUT nope', /cannot include "gone.rasm"/],
  [".const R1 = 5\nOUT 0", /R1 already holds the header/],
])("%j has one error", (source, message) => {
  expect(
    assemble({ source }).diagnostics.filter(({ severity }) => severity === "error"),
  ).toMatchObject([{ severity: "error", message: expect.stringMatching(message) }]);
});

test("a program is refused on a network that it does not list", () => {
  expect(assemble("mesh", { network: "torus" }).diagnostics[0].message).toMatch(
    /written for mesh, but the network is torus/,
  );
});
