# The SDDP paper's section 4.2.1. statistics.deviation is the spread of the best cost over futures.
name: "Drayage: sensitivity to inflows and spot rates"
instances:
  - { generate: drayage, parameters: { laws: true } }
grid:
  uncertain: [inflows, spot-rates]
methods: [clairvoyant]
seeds: 100
settings: { simulations: 1000, solver: highs, timeLimit: 900 }
