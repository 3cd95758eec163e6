# Containers land at a port and a railhead, and three depots call for them. A period is a week.
# Which carrier should move which containers, and how much capacity is worth reserving?
model: drayage
version: 1
periods: 6

entries:
  - { id: Port, initialStock: 20, holdingCost: 60, capacity: 80, overflowCost: 90 }
  - { id: Railhead, initialStock: 10, holdingCost: 40 }

exits:
  - { id: North, initialStock: 15, capacity: 90, holdingCost: 25, shortageCost: 300 }
  - { id: East, initialStock: 10, capacity: 70, holdingCost: 25, shortageCost: 260 }
  - { id: South, initialStock: 10, capacity: 60, holdingCost: 30, shortageCost: 340 }

sources:
  - id: Harbour Haulage
    kind: contract
    capacity: 60
    maxCapacity: 90
    reservationCost: 45
    lanes:
      - { from: Port, to: North, rate: 150 }
      - { from: Port, to: East, rate: 170 }
      - { from: Port, to: South, rate: 230 }
  - id: Inland Cartage
    kind: contract
    capacity: 50
    maxCapacity: 70
    reservationCost: 35
    lanes:
      - { from: Railhead, to: East, rate: 160 }
      - { from: Railhead, to: South, rate: 140 }
      - { from: Port, to: South, rate: 210 }
  - id: Spot market
    kind: spot
    capacity: 25
    lanes:
      - { from: Port, to: North, rate: 260 }
      - { from: Port, to: East, rate: 260 }
      - { from: Railhead, to: North, rate: 260 }
      - { from: Railhead, to: South, rate: 260 }

# Each week is slow, usual, or a peak in which spot trucks are dear. Week 4 is most often the peak.
uncertainty:
  kind: outcomes
  periods:
    # Week 1
    - - probability: 0.35
        inflow: { Port: 48, Railhead: 22 }
        outflow: { North: 22, East: 20, South: 14 }
        rates: { Spot market: 170 }
      - probability: 0.5
        inflow: { Port: 62, Railhead: 30 }
        outflow: { North: 38, East: 28, South: 24 }
        rates: { Spot market: 260 }
      - probability: 0.15
        inflow: { Port: 78, Railhead: 38 }
        outflow: { North: 58, East: 44, South: 38 }
        rates: { Spot market: 420 }
    # Week 2
    - - probability: 0.35
        inflow: { Port: 48, Railhead: 22 }
        outflow: { North: 22, East: 20, South: 14 }
        rates: { Spot market: 170 }
      - probability: 0.5
        inflow: { Port: 62, Railhead: 30 }
        outflow: { North: 38, East: 28, South: 24 }
        rates: { Spot market: 260 }
      - probability: 0.15
        inflow: { Port: 78, Railhead: 38 }
        outflow: { North: 58, East: 44, South: 38 }
        rates: { Spot market: 420 }
    # Week 3
    - - probability: 0.25
        inflow: { Port: 48, Railhead: 22 }
        outflow: { North: 22, East: 20, South: 14 }
        rates: { Spot market: 170 }
      - probability: 0.5
        inflow: { Port: 62, Railhead: 30 }
        outflow: { North: 38, East: 28, South: 24 }
        rates: { Spot market: 260 }
      - probability: 0.25
        inflow: { Port: 78, Railhead: 38 }
        outflow: { North: 58, East: 44, South: 38 }
        rates: { Spot market: 420 }
    # Week 4
    - - probability: 0.1
        inflow: { Port: 48, Railhead: 22 }
        outflow: { North: 22, East: 20, South: 14 }
        rates: { Spot market: 170 }
      - probability: 0.3
        inflow: { Port: 62, Railhead: 30 }
        outflow: { North: 38, East: 28, South: 24 }
        rates: { Spot market: 260 }
      - probability: 0.6
        inflow: { Port: 78, Railhead: 38 }
        outflow: { North: 58, East: 44, South: 38 }
        rates: { Spot market: 420 }
    # Week 5
    - - probability: 0.25
        inflow: { Port: 48, Railhead: 22 }
        outflow: { North: 22, East: 20, South: 14 }
        rates: { Spot market: 170 }
      - probability: 0.5
        inflow: { Port: 62, Railhead: 30 }
        outflow: { North: 38, East: 28, South: 24 }
        rates: { Spot market: 260 }
      - probability: 0.25
        inflow: { Port: 78, Railhead: 38 }
        outflow: { North: 58, East: 44, South: 38 }
        rates: { Spot market: 420 }
    # Week 6
    - - probability: 0.35
        inflow: { Port: 48, Railhead: 22 }
        outflow: { North: 22, East: 20, South: 14 }
        rates: { Spot market: 170 }
      - probability: 0.5
        inflow: { Port: 62, Railhead: 30 }
        outflow: { North: 38, East: 28, South: 24 }
        rates: { Spot market: 260 }
      - probability: 0.15
        inflow: { Port: 78, Railhead: 38 }
        outflow: { North: 58, East: 44, South: 38 }
        rates: { Spot market: 420 }
