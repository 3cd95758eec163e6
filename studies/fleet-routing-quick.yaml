name: "Fleet sizing with routing: section 8.2 (quick)"
instances:
  - { generate: fleet, generator: routing, parameters: { periods: 5, radius: 0.05 } }
grid:
  meanDuration: [0.2, 0.4, 0.6]
  durationVariation: [0.08, 0.53]
