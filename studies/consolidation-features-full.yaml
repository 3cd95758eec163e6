# Pérez Rivera and Mes (2016), Tables 4 to 6. The gaps, squared errors and R² are columns of results.csv.
name: Feature sets on the small barge instances
instances:
  - { name: round trips, generate: consolidation, parameters: { size: small } }
  - {
      name: round trips without handling,
      generate: consolidation,
      parameters: { size: small, handling: false },
    }
  - name: single trips without handling
    generate: consolidation
    parameters: { size: small, handling: false, singleTrip: true }
grid:
  network: [1, 2, 3, 4, 5, 6]
methods:
  - { name: vfa1, method: adp, features: vfa1, accuracy: true }
  - { name: vfa2, method: adp, features: vfa2, accuracy: true }
  - { name: vfa3, method: adp, features: vfa3, accuracy: true }
  - { name: cost-aware, method: adp, accuracy: true }
  - dp
settings: { allStates: true, iterations: 4000, timeLimit: 600 }
