# SDDP against the four benchmarks of Wu, Shan, Adulyasak and Cordeau, and against replanning, which
# is its rival. The networks have the published size; procurement-full.yaml adds outcomes and seeds.
name: "Procurement: SDDP against the benchmarks"
instances:
  - generate: procurement
    parameters: { customers: 8, bidsPerLane: 9, maxTransitTime: 6, outcomes: 10 }
grid:
  stages: [3, 6, 9, 12]
  deviation: [0.1, 0.3, 0.5]
methods:
  - { method: sddp, skipRival: false }
  - rounded-sddp
  - { method: two-stage, samples: 100 }
  - myopic
  - no-contract
size: stages
settings: { gap: 0.01, iterations: 400, simulations: 500, timeLimit: 3000 }
