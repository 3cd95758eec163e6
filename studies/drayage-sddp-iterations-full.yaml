# The SDDP paper's Table 4.1 and Figure 4.4, on copula Poisson flows with a mean of 2,000.
name: "Drayage: SDDP against its iterations"
instances:
  - generate: drayage
    parameters: { laws: true, flows: poisson, correlation: 0.5, outcomes: 10 }
grid:
  iterations: [5, 20, 100, 500, 1000, 1500]
methods: [sddp]
seeds: 100
settings: { gap: 0, simulations: 1000, regretPaths: 1000, timeLimit: 1800 }
