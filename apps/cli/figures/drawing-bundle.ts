/** The entry of the second bundle: the figures, and a DOM for them. */
import { parseHTML } from "linkedom";

export { runPage, sweepFigures } from "../../../reports/figures/index.js";
export { studiesPage, studyFigures } from "../../../studies/figures/index.js";

export function newDocument(): object {
  return (parseHTML("<!doctype html><html></html>") as { document: object }).document;
}
