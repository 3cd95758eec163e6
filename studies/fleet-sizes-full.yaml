name: "Fleet sizing: the instances of section 6 (full)"
instances:
  - generate: fleet
grid:
  periods: [26, 52]
  customers: [2, 4, 8, 16]
  scenarios: [5, 10, 20, 50]
  costRatio: [1.3, 2, 4]
  loadFactor: [0.6, 1]
methods: [first-fit, column-generation]
size: scenarios
settings: { timeLimit: 600 }
