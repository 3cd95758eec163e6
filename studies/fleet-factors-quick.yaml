name: "Fleet sizing: the factorial experiment of section 7 (quick)"
instances:
  - { name: no limit, generate: fleet }
  - { name: load factor 0.2, generate: fleet, parameters: { loadFactor: 0.2 } }
grid:
  meanDuration: [0.4, 0.7]
  durationVariation: [0.08, 0.53]
  tripSpread: [0.25, 0.9]
  costRatio: [1.3, 4]
