name: "Fleet sizing: stability against the number of scenarios (quick)"
instances:
  - generate: fleet
grid:
  scenarios: [5, 20]
seeds: 4
size: scenarios
