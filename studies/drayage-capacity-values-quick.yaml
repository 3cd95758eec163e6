# The value surfaces of the capacity paper's Figure 3, a period each, without reservations.
name: "Drayage: cost by initial stock"
instances:
  - { generate: drayage, generator: one-lane }
grid:
  firstPeriod: [1, 2, 3, 4]
  instance.sources.carrier.reservationCost: [0]
  instance.entries.port.initialStock: [0, 4, 8]
  instance.exits.hub.initialStock: [-8, -4, 0, 4, 6, 8]
methods: [dp]
