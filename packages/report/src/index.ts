export { renderPage } from "./page.js";
export type { KeyFact, Page } from "./page.js";
export { compareReport } from "./pages/compare.js";
export { experimentReport } from "./pages/experiment.js";
export { fitReport } from "./pages/fit.js";
export { solveReport } from "./pages/solve.js";
export type { SolveContent } from "./pages/solve.js";
