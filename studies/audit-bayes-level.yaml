# The audit: pmmh, particle-gibbs and smc2 at their defaults on local-level, against the exact posterior.
name: audit-bayes-level
seed: 1
replications: 1
model: local-level
model_options: {initial: diffuse}
reference: exact
record: []
sweep:
  data.length: [40, 150]
  parameters: # the data on scales 0.001, 1 and 1,000
    - {state_precision: 2.0e+6, obs_precision: 1.0e+6}
    - {state_precision: 2, obs_precision: 1}
    - {state_precision: 2.0e-6, obs_precision: 1.0e-6}
methods:
  - method: pmmh
  - method: particle-gibbs
  - method: smc2
quick:
  sweep.data.length: [40]
  methods.pmmh: {iterations: 500, particles: 50}
  methods.particle-gibbs.iterations: 500
  methods.smc2: {theta_particles: 100, particles: 50}
