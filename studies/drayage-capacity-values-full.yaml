# The value surfaces of the capacity paper's Figure 3, a period each, without reservations.
name: "Drayage: cost by initial stock"
instances:
  - { generate: drayage, generator: one-lane }
grid:
  firstPeriod: [1, 2, 3, 4]
  instance.sources.carrier.reservationCost: [0]
  instance.entries.port.initialStock: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10]
  instance.exits.hub.initialStock:
    [-10, -9, -8, -7, -6, -5, -4, -3, -2, -1, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10]
methods: [dp]
