# A third of the cases of consolidation-savings-full.yaml, with less training.
name: Savings over myopic on the large barge instances
instances:
  - { name: large, generate: consolidation, parameters: { size: large } }
grid:
  handling: [true, false]
  network: [1, 2, 3, 4, 5, 6]
  category: [1, 5, 9]
methods:
  - myopic
  - { name: cost-aware, method: adp, iterations: 4000 }
settings: { simulations: 500, timeLimit: 600 }
