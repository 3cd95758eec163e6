# SDDP against the four benchmarks of Wu, Shan, Adulyasak and Cordeau, on small networks.
name: "Procurement: SDDP against the benchmarks"
instances:
  - { generate: procurement, parameters: { customers: 3, bidsPerLane: 6, outcomes: 5 } }
grid:
  stages: [3, 6]
  deviation: [0.1, 0.3, 0.5]
methods:
  - sddp
  - rounded-sddp
  - { method: two-stage, samples: 40, simulations: 1000 }
  - { method: myopic, simulations: 1000 }
  - no-contract
seeds: 2
size: stages
settings: { gap: 0.005, timeLimit: 600 }
