import type { Layout } from "../layout.js";
import { consolidation } from "./consolidation.js";
import { drayage } from "./drayage.js";
import { fleet } from "./fleet.js";
import { procurement } from "./procurement.js";

/** The models that have a workbook. */
export const LAYOUTS = new Map<string, Layout>(
  Object.entries({ drayage, procurement, consolidation, fleet }),
);
