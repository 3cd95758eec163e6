# How many trains to lease for four weeks of shuttles from a port. Times are in hours.
model: fleet
version: 1
periodLength: 120
regularCost: 36000 # one train for all four weeks
spotCost: 20000 # one train for one week
customers:
  - id: Duisburg
  - id: Mannheim
  - id: Basel
  - id: Milan
periods:
  # A quiet week, unless the Rhine is low and barge freight moves to rail.
  - scenarios:
      - probability: 0.7
        requests:
          - { customer: Duisburg, trips: 12, duration: 22 }
          - { customer: Mannheim, trips: 8, duration: 34 }
          - { customer: Basel, trips: 6, duration: 46 }
          - { customer: Milan, trips: 4, duration: 64 }
      - probability: 0.3
        requests:
          - { customer: Duisburg, trips: 18, duration: 24 }
          - { customer: Mannheim, trips: 14, duration: 36 }
          - { customer: Basel, trips: 9, duration: 48 }
          - { customer: Milan, trips: 4, duration: 64 }
  # An ordinary week, with or without works on the line south.
  - scenarios:
      - probability: 0.6
        requests:
          - { customer: Duisburg, trips: 15, duration: 22 }
          - { customer: Mannheim, trips: 10, duration: 34 }
          - { customer: Basel, trips: 8, duration: 46 }
          - { customer: Milan, trips: 6, duration: 64 }
      - probability: 0.4
        requests:
          - { customer: Duisburg, trips: 15, duration: 22 }
          - { customer: Mannheim, trips: 10, duration: 41 }
          - { customer: Basel, trips: 8, duration: 58 }
          - { customer: Milan, trips: 6, duration: 79 }
  # The peak, when few spot trains are on offer.
  - spotAvailable: 15
    scenarios:
      - probability: 0.5
        requests:
          - { customer: Duisburg, trips: 20, duration: 22 }
          - { customer: Mannheim, trips: 14, duration: 34 }
          - { customer: Basel, trips: 10, duration: 46 }
          - { customer: Milan, trips: 8, duration: 64 }
      - probability: 0.4
        requests:
          - { customer: Duisburg, trips: 24, duration: 25 }
          - { customer: Mannheim, trips: 16, duration: 37 }
          - { customer: Basel, trips: 13, duration: 49 }
          - { customer: Milan, trips: 9, duration: 68 }
      - probability: 0.1
        requests:
          - { customer: Duisburg, trips: 28, duration: 27 }
          - { customer: Mannheim, trips: 20, duration: 39 }
          - { customer: Basel, trips: 15, duration: 52 }
          - { customer: Milan, trips: 11, duration: 70 }
  # The week after the peak.
  - scenarios:
      - probability: 0.8
        requests:
          - { customer: Duisburg, trips: 14, duration: 22 }
          - { customer: Mannheim, trips: 9, duration: 34 }
          - { customer: Basel, trips: 7, duration: 46 }
          - { customer: Milan, trips: 5, duration: 64 }
      - probability: 0.2
        requests:
          - { customer: Duisburg, trips: 19, duration: 23 }
          - { customer: Mannheim, trips: 12, duration: 35 }
          - { customer: Basel, trips: 9, duration: 47 }
          - { customer: Milan, trips: 7, duration: 66 }
