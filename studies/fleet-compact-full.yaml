# The paper gives each of its 192 instances two hours. These are 16 of fleet-sizes-full.yaml.
name: "Fleet sizing: the compact model of Table 3"
instances:
  - { generate: fleet, parameters: { periods: 26, costRatio: 2, loadFactor: 0.6 } }
grid:
  customers: [2, 4, 8, 16]
  scenarios: [5, 10, 20, 50]
methods: [first-fit, compact, column-generation]
size: scenarios
settings: { timeLimit: 20 }
