export {
  type BundledProgram,
  PROGRAMS,
  bundledInclude,
  programsFor,
  selfContained,
} from "./catalogue.js";
