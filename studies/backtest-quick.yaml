# For haulwise backtest. One port feeds one depot, and a year's contract capacity is reserved ahead.
version: 1
windows: 2
meanFlow: 1000
settings: { chooseCapacity: true, gap: 0.01, workers: 1, timeLimit: 600 }
network:
  periods: 12
  entries:
    - { id: Port, initialStock: 0, holdingCost: 20 }
  exits:
    - { id: Depot, initialStock: 0, holdingCost: 10, shortageCost: 30 }
  sources:
    - id: Contract
      kind: contract
      capacity: 1000
      maxCapacity: 2000
      reservationCost: 3
      lanes: [{ from: Port, to: Depot, rate: 4 }]
    - id: Spot
      kind: spot
      capacity: 70
      lanes: [{ from: Port, to: Depot, rate: 12 }]
