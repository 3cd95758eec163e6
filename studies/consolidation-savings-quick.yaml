# A sixth of the cases of consolidation-savings-full.yaml, with less training.
name: Savings on the large barge instances
instances:
  - { name: large, generate: consolidation, parameters: { size: large } }
grid:
  network: [1, 2, 3, 4, 5, 6]
  category: [1, 5, 9]
methods:
  - { name: cost-aware, method: adp, iterations: 4000 }
settings: { simulations: 500, timeLimit: 600, skipRival: false }
