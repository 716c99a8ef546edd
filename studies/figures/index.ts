export { studiesPage, studyFigures } from "./figures.js";
