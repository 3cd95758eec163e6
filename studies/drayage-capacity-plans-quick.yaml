# The capacity paper's Table 3: each seed draws another plan of eight capacities from 0 to 10.
name: "Drayage: the cost of random capacity plans"
instances:
  - { generate: drayage, generator: one-lane, parameters: { capacities: random } }
methods: [extensive]
seeds: 300
