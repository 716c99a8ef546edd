export { type BundledProgram, PROGRAMS, programsFor } from "./catalogue.js";
