# A small part of consolidation-features-full.yaml, with less training.
name: Feature sets on the small barge instances
instances:
  - name: single trips without handling
    generate: consolidation
    parameters: { size: small, handling: false, singleTrip: true }
grid:
  network: [1, 2]
methods:
  - { name: vfa3, method: adp, features: vfa3, accuracy: true }
  - { name: cost-aware, method: adp, accuracy: true }
  - dp
settings: { allStates: true, iterations: 2000 }
