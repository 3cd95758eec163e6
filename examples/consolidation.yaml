# A barge makes one round trip a day from an inland depot to three terminals of a seaport.
# Which freights should sail today, which go by truck, and which wait for a fuller trip?
model: consolidation
version: 1
days: 5
capacity: 3

terminals:
  - { id: Waalhaven, handlingCost: 45, truckCost: 420 }
  - { id: Botlek, handlingCost: 55, truckCost: 510 }
  - { id: Maasvlakte, handlingCost: 60, truckCost: 680 }

visitCosts:
  - { terminals: [Waalhaven], cost: 380 }
  - { terminals: [Botlek], cost: 480 }
  - { terminals: [Maasvlakte], cost: 640 }
  - { terminals: [Waalhaven, Botlek], cost: 620 }
  - { terminals: [Waalhaven, Maasvlakte], cost: 780 }
  - { terminals: [Botlek, Maasvlakte], cost: 800 }
  - { terminals: [Waalhaven, Botlek, Maasvlakte], cost: 950 }

# Each list gives the chances of 0, 1, 2…: of new freights overnight, and of days that one may wait.
deliveries:
  count: [0.1, 0.9]
  terminal: { Waalhaven: 0.2, Botlek: 0.2, Maasvlakte: 0.6 }
  window: [0.2, 0.3, 0.5]
pickups:
  count: [0.3, 0.7]
  terminal: { Waalhaven: 0.3, Botlek: 0.2, Maasvlakte: 0.5 }
  window: [0.1, 0.4, 0.5]

# What is known this morning. A window of 0 is due today.
freights:
  - { direction: delivery, terminal: Maasvlakte, window: 0, count: 2 }
  - { direction: delivery, terminal: Maasvlakte, window: 2, count: 1 }
  - { direction: delivery, terminal: Waalhaven, window: 0, count: 1 }
  - { direction: pickup, terminal: Maasvlakte, window: 1, count: 2 }
  - { direction: pickup, terminal: Botlek, window: 2, count: 1 }
