# Section 4.2.1 of the SDDP paper, at a hundredth of its size.
# statistics.deviation is the spread of the best cost over futures.
name: "Drayage: sensitivity to inflows and spot rates"
instances:
  - { generate: drayage, parameters: { laws: true } }
grid:
  uncertain: [inflows, spot-rates]
methods: [clairvoyant]
seeds: 10
settings: { simulations: 100, solver: highs, timeLimit: 900 }
