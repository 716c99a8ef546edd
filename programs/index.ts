export { PROGRAMS, bundledInclude, programsFor, selfContained } from "./catalogue.js";
export { SOURCES } from "./sources.generated.js";
