# The SDDP paper's Table 4.1 and Figure 4.4, on copula Poisson flows with a mean of 2,000.
name: "Drayage: SDDP against its iterations"
instances:
  - generate: drayage
    parameters: { laws: true, flows: poisson, correlation: 0.5, outcomes: 10 }
grid:
  iterations: [5, 20, 100]
methods: [sddp]
seeds: 3
settings: { gap: 0, simulations: 200, regretPaths: 40, timeLimit: 1800 }
