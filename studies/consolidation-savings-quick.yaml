# A small part of consolidation-savings-full.yaml, with less training.
name: Savings over myopic on the large barge instances
instances:
  - { name: large, generate: consolidation, parameters: { size: large } }
grid:
  handling: [true, false]
  category: [1, 9]
methods:
  - myopic
  - { name: cost-aware, method: adp, iterations: 1000 }
settings: { simulations: 200 }
