name: "Fleet sizing: the instances of section 6 (quick)"
instances:
  - generate: fleet
grid:
  periods: [26]
  customers: [2, 8]
  scenarios: [5, 10]
methods: [first-fit, column-generation]
size: scenarios
