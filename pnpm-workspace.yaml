packages:
  - packages/*
  - apps/*
  - benchmarks
  - docs
  - studies
catalog:
  "@types/d3-array": 3.2.2
  d3-array: 3.2.5
  highs: 1.15.4
  yaml: 2.9.1
  zod: 4.6.7
engineStrict: true
ignoredOptionalDependencies:
  - msgpackr-extract
onlyBuiltDependencies:
  - esbuild
updateNotifier: false
verifyDepsBeforeRun: install
