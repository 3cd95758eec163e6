name: "Fleet sizing with routing: section 8.2 (full)"
instances:
  - { generate: fleet, generator: routing, parameters: { periods: 5, radius: 0.05 } }
grid:
  meanDuration: [0.1, 0.2, 0.3, 0.35, 0.4, 0.45, 0.5, 0.6, 0.7]
  durationVariation: [0.08, 0.31, 0.53]
seeds: 3
