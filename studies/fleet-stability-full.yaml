name: "Fleet sizing: stability against the number of scenarios (full)"
instances:
  - generate: fleet
grid:
  scenarios: [5, 10, 20, 50, 100]
seeds: 20
size: scenarios
