# The SDDP paper's section 4.1: two entries, two exits and a known future.
name: "Drayage: a small allocation"
instances:
  - { generate: drayage, generator: small }
methods: [sddp, extensive, myopic]
seeds: 100
