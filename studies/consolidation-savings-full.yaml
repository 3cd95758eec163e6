# Pérez Rivera and Mes (2016), Table 7. In results.csv, `statistics.saving` is over myopic, and
# `rival.saving` over the stronger of myopic and look-ahead.
name: Savings on the large barge instances
instances:
  - { name: large, generate: consolidation, parameters: { size: large } }
grid:
  handling: [true, false]
  network: [1, 2, 3, 4, 5, 6]
  category: [1, 2, 3, 4, 5, 6, 7, 8, 9]
methods:
  - { name: vfa3 in 500 passes, method: adp, features: vfa3, iterations: 500 }
  - { name: cost-aware, method: adp }
settings: { simulations: 500, timeLimit: 600, skipRival: false }
