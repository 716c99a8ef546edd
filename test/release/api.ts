/**
 * `npm run api`: compares the library's exports, and every type that a caller can reach from them, with `api.txt`.
 * Types are shown as the checker resolves them, so the report changes only when something that a caller sees does.
 */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { createPatch } from "diff";
import ts from "typescript";
import { ROOT, read } from "../helpers.js";

const REPORT = "test/release/api.txt";
const entry = join(ROOT, "index.ts");
const { compilerOptions } = JSON.parse(read("tsconfig.json"));
const program = ts.createProgram(
  [entry],
  ts.convertCompilerOptionsFromJson(compilerOptions, ROOT).options,
);
const checker = program.getTypeChecker();

const isOurs = (symbol) =>
  symbol?.declarations?.some((each) => !each.getSourceFile().fileName.includes("/node_modules/"));
const isHidden = ({ valueDeclaration }) =>
  valueDeclaration &&
  ts.getCombinedModifierFlags(valueDeclaration) & ts.ModifierFlags.NonPublicAccessibilityModifier;
const isOptional = ({ flags }) => (flags & ts.SymbolFlags.Optional ? "?" : "");

/** Our own object types that have a name, each of which is listed once. */
const named = new Map();

function signatureOf(signature) {
  const parameters = signature.parameters.map((each) => {
    const mark = checker.isOptionalParameter(each.valueDeclaration) ? "?" : "";
    return `${each.name.replace(/^__\d+/, "options")}${mark}: ${textOf(checker.getTypeOfSymbol(each))}`;
  });
  return `(${parameters.join(", ")}) => ${textOf(signature.getReturnType())}`;
}

function membersOf(type) {
  const own = checker
    .getPropertiesOfType(type)
    .filter((each) => !isHidden(each) && !/^__@/.test(each.name));
  return [
    ...type.getCallSignatures().map(signatureOf),
    ...checker
      .getIndexInfosOfType(type)
      .map((each) => `[${textOf(each.keyType)}]: ${textOf(each.type)}`),
    ...own
      .map((each) => `${each.name}${isOptional(each)}: ${textOf(checker.getTypeOfSymbol(each))}`)
      .sort(),
  ];
}

const underWay = new Set();

function textOf(type) {
  if (underWay.has(type)) return type.aliasSymbol?.name ?? "itself";
  underWay.add(type);
  const text = spelt(type);
  underWay.delete(type);
  return text;
}

function spelt(type) {
  if (type.isUnion())
    return [...new Set(type.types.map(textOf))]
      .filter((text) => text !== "undefined")
      .sort()
      .join(" | ")
      .replace("false | true", "boolean");
  if (!(type.flags & ts.TypeFlags.Object) && !type.isIntersection())
    return checker.typeToString(type);
  const items = () => checker.getTypeArguments(type).map(textOf).join(", ");
  if (checker.isTupleType(type)) return `[${items()}]`;
  if (checker.isArrayType(type)) return `${type.symbol.name}<${items()}>`;
  const symbol = [type.aliasSymbol, type.symbol].find(
    (each) => each && !each.name.startsWith("__"),
  );
  const isType = symbol?.flags & ts.SymbolFlags.Type;
  if (isType && isOurs(symbol) && !type.aliasTypeArguments && !type.typeArguments?.length) {
    named.set(type, symbol.name);
    return symbol.name;
  }
  if (isType && !isOurs(symbol) && symbol === type.symbol)
    return /Array$|Promise|Map|Set/.test(symbol.name) && type.typeArguments
      ? `${symbol.name}<${items()}>`
      : symbol.name;
  const members = membersOf(type);
  return type.getCallSignatures().length === members.length && members.length
    ? members.join(" & ")
    : `{ ${members.join("; ")} }`;
}

const lines = checker
  .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)))
  .map((each) => {
    const symbol = each.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(each) : each;
    if (!(symbol.flags & ts.SymbolFlags.Type))
      return `export ${each.name}: ${textOf(checker.getTypeOfSymbol(symbol))}`;
    const kind = symbol.flags & ts.SymbolFlags.Class ? "class" : "type";
    const text = textOf(checker.getDeclaredTypeOfSymbol(symbol));
    return `export ${kind} ${each.name}${text === each.name ? "" : ` = ${text}`}`;
  });
const blocks = [];
for (const [type, name] of named) blocks.push([name, ...membersOf(type)].join("\n  "));
const report = `${[lines.sort().join("\n"), ...[...new Set(blocks)].sort()].join("\n\n")}\n`;

if (process.argv.includes("--write")) writeFileSync(join(ROOT, REPORT), report);
else if (report !== read(REPORT)) {
  console.error(createPatch(REPORT, read(REPORT), report));
  console.error(
    "The library's types have changed. If every earlier caller still works: npm run api -- --write",
  );
  process.exitCode = 1;
}
