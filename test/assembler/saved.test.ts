import { expect, test } from "vitest";
import { parseFile } from "../../assembler/syntax/blocks.js";
import { splitLines } from "../../isa/index.js";
import { SOURCES } from "../../programs/index.js";
import { flitwork, inFolder, read } from "../helpers.js";

test("each bundled file's saved statements are those that the parser gives", () => {
  for (const [file, text] of Object.entries(SOURCES))
    expect(JSON.parse(read(`dist/saved/${file.replaceAll("/", ".")}.json`))).toEqual(
      parseFile(file, splitLines(text), expect.unreachable),
    );
});

test("a user's file that has a bundled one's name is parsed afresh", () => {
  inFolder({ "cubes/mesh.rasm": "OUT 0" }, (folder) => {
    expect(flitwork("asm cubes/mesh.rasm --json", folder).json.words).toHaveLength(1);
  });
});
