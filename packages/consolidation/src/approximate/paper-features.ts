import { CLASSES, classOf, PATTERNS, type Terms } from "../decision/terms.js";
import type { Consolidation } from "../model/instance.js";
import type { Feature } from "./features.js";

/** The feature sets of Pérez Rivera and Mes (2016), Table 2. */
export function paperFeatures(
  set: "vfa1" | "vfa2" | "vfa3",
  { layout }: Consolidation,
  terms: Terms,
): Feature[] {
  const cells = [...layout.kinds.keys()];
  const terminals = Array.from({ length: layout.terminals }, (_, terminal) => terminal);
  const freights = (of: number[]): Feature => of.map((cell) => [terms.count(cell), 1]);

  const byClass = CLASSES.flatMap((name, freightClass): Feature[] => {
    const indicators = terminals.map((terminal): Feature =>
      PATTERNS.map((has) => [
        terms.pattern(terminal, has.must, has.may, has.future),
        Math.sign(has[name]),
      ]),
    );
    return [
      indicators.flat(),
      freights(cells.filter((cell) => classOf(layout.kinds[cell]) === freightClass)),
      ...(set === "vfa1" ? [[[terms.product(freightClass), 1] as const]] : []),
      ...(set === "vfa2" ? indicators : []),
    ];
  });
  return [
    ...cells.map((cell) => freights([cell])),
    ...(set === "vfa1" ? cells.map((cell): Feature => [[terms.square(cell), 1]]) : []),
    ...byClass,
    freights(cells),
    [[terms.constant, 1]],
  ];
}
