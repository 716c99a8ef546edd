export { type Assembly, assemble, imageOf } from "./assemble.js";
export { AssemblyError, type Diagnostic, type Note, formatDiagnostics } from "./diagnostics.js";
export { DIRECTIVES } from "./directives.js";
export type { AssembleOptions, SourceFile } from "./expand/unit.js";
export { instructionCounts } from "./link/program-checks.js";
