# The capacity paper's section 5.2.3: capacities from a sample, and their regret in and out of it.
name: "Drayage: the regret of chosen capacities"
instances:
  - { generate: drayage, generator: one-lane, parameters: { future: random } }
grid:
  contractRate: [2.94, 14.7]
methods:
  - { method: lbfgsb, samples: 200 }
  - sddp
seeds: 1
settings: { chooseCapacity: true, gap: 0.0001, simulations: 200000, timeLimit: 120 }
