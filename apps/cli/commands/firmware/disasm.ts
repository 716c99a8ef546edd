import {
  bareImage,
  checkImage,
  disassemble,
  readBinaryRom,
  readTextRom,
} from "../../../../assembler/index.js";
import { decoderFor, inFile, readDataFile } from "../../../../formats/index.js";
import type { Image } from "../../../../isa/index.js";
import { InputError } from "../../../../support/index.js";
import { isSameFile, readBytes } from "../../host/files.js";
import { wouldOverwrite, writeFiles } from "../../host/output-files.js";
import { defineCommand, showResult } from "../../subcommand.js";
import { IMAGE_FORMATS, type ImageFormat, chooseFormat } from "./asm.js";

export const DISASM_COMMAND = defineCommand({
  name: "disasm",
  arguments: "<file>",
  group: "firmware",
  summary: "Turn an image or a ROM back into source",
  examples: ["disasm rom.hex"],
  flags: () => ({
    "--format <format>": {
      help: "hex, bin, ihex or json (default: by the file's content)",
      values: IMAGE_FORMATS,
    },
    "-o, --output <file>": "Write the source to this file",
  }),
  run(flags, file) {
    const output = flags.output === "-" ? undefined : flags.output;
    if (output !== undefined && isSameFile(file, output)) throw wouldOverwrite("output", file);
    const image = readImage(file, chooseFormat(flags.format, file));
    const source = disassemble(image);
    if (output !== undefined) writeFiles([[output, source]]);
    return showResult(flags, { source, words: image.program.words }, () =>
      output === undefined ? source.trimEnd() : `Wrote ${output}`,
    );
  },
});

function readImage(file: string, format: ImageFormat | undefined): Image {
  if (/\.rasm$/i.test(file))
    throw new InputError(`${file} is source already; disasm reads what flitwork asm -o writes`);
  const bytes = readBytes(file);
  const text = decoderFor(bytes).decode(bytes);
  // Opcodes are control codes, so a program's bytes can pass for text only until they are read.
  const isBinary = /[^\P{Cc}\t\r\n]/u.test(text.slice(0, -1));
  if (isBinary || (format === "bin" && !/^[\s\da-f:]{9}|^\s*\{/i.test(text))) {
    if (format !== undefined && format !== "bin")
      throw new InputError(
        `${file} is not a text file, so it is not ${format}; for raw bytes, add --format bin`,
      );
    return bareImage(readBinaryRom(bytes, file));
  }
  if (format !== "json" && !/^\s*\{/.test(text)) return bareImage(readTextRom(text, file));
  const data = readDataFile(text, file);
  return inFile(data, () => checkImage(data.data));
}
