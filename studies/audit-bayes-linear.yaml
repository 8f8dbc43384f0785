# The audit: pmmh, particle-gibbs and smc2 at their defaults on linear-gaussian, against the exact posterior.
name: audit-bayes-linear
seed: 1
replications: 1
model: linear-gaussian
reference: exact
record: []
sweep:
  data.length: [40, 150]
  parameters: # the data on scales 0.001, 1 and 1,000
    - {phi: 0.9, state_var: 6.0e-7, obs_var: 1.0e-6}
    - {phi: 0.9, state_var: 0.6, obs_var: 1}
    - {phi: 0.9, state_var: 6.0e+5, obs_var: 1.0e+6}
methods:
  - method: pmmh
  - method: particle-gibbs
  - method: smc2
quick:
  sweep.data.length: [40]
  methods.pmmh: {iterations: 500, particles: 50}
  methods.particle-gibbs.iterations: 500
  methods.smc2: {theta_particles: 100, particles: 50}
