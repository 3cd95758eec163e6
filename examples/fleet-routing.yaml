# Trucks that serve several customers a day, five days a week. Hours and kilometres.
model: fleet
version: 1
periodLength: 45
regularCost: 1900 # one truck for both weeks
spotCost: 1700 # one truck for one week
routing: { days: 5, depot: { x: 0, y: 0 }, speed: 60 }
customers:
  - { id: Breda, location: { x: 25, y: -40 } }
  - { id: Tilburg, location: { x: 50, y: -42 } }
  - { id: Eindhoven, location: { x: 80, y: -55 } }
  - { id: Gouda, location: { x: 18, y: 12 } }
  - { id: Utrecht, location: { x: 48, y: 20 } }
periods:
  - scenarios:
      - probability: 0.7
        requests:
          - { customer: Breda, trips: 3, duration: 1.5 }
          - { customer: Tilburg, trips: 2, duration: 2 }
          - { customer: Eindhoven, trips: 2, duration: 2.5 }
          - { customer: Gouda, trips: 3, duration: 1 }
          - { customer: Utrecht, trips: 2, duration: 2 }
      - probability: 0.3
        requests:
          - { customer: Breda, trips: 5, duration: 2 }
          - { customer: Tilburg, trips: 4, duration: 2.5 }
          - { customer: Eindhoven, trips: 3, duration: 3 }
          - { customer: Gouda, trips: 5, duration: 2 }
          - { customer: Utrecht, trips: 4, duration: 2.5 }
  - scenarios:
      - probability: 0.8
        requests:
          - { customer: Breda, trips: 4, duration: 2 }
          - { customer: Tilburg, trips: 3, duration: 2 }
          - { customer: Eindhoven, trips: 3, duration: 2.5 }
          - { customer: Gouda, trips: 4, duration: 1.5 }
          - { customer: Utrecht, trips: 3, duration: 2 }
      - probability: 0.2
        requests:
          - { customer: Breda, trips: 5, duration: 3.5 }
          - { customer: Tilburg, trips: 5, duration: 3.5 }
          - { customer: Eindhoven, trips: 5, duration: 4 }
          - { customer: Gouda, trips: 5, duration: 3.5 }
          - { customer: Utrecht, trips: 5, duration: 4 }
