# SDDP against the four benchmarks of Wu, Shan, Adulyasak and Cordeau, at the published sizes.
name: "Procurement: SDDP against the benchmarks"
instances:
  - { generate: procurement, parameters: { customers: 8, bidsPerLane: 9, maxTransitTime: 6 } }
grid:
  stages: [3, 6, 9, 12]
  deviation: [0.1, 0.3, 0.5]
  outcomes: [10, 20, 50]
methods: [sddp, rounded-sddp, two-stage, myopic, no-contract]
seeds: 3
size: stages
settings: { gap: 0.01, timeLimit: 300 }
