name: "Fleet sizing: the factorial experiment of section 7 (full)"
instances:
  - { name: no limit, generate: fleet }
  - { name: load factor 0.6, generate: fleet, parameters: { loadFactor: 0.6 } }
  - { name: load factor 0.2, generate: fleet, parameters: { loadFactor: 0.2 } }
grid:
  meanDuration: [0.1, 0.4, 0.7]
  durationVariation: [0.08, 0.31, 0.53]
  meanTrips: [10, 20, 30]
  tripSpread: [0.25, 0.6, 0.9]
  costRatio: [1.3, 4]
  correlation: [0, -0.8, 0.8]
# Figures 6 and 7 need every scenario's fewest assets, even where that cannot change the fleet.
settings: { proveAll: true }
