# The audit: smc2-fw at its defaults on local-level, against the exact posterior.
name: audit-bayes-level-windows
seed: 1
replications: 1
model: local-level
model_options: {initial: diffuse}
reference: exact
record: []
sweep:
  data.length: [40, 600] # the first bridge comes after 500
  parameters: # the data on scales 0.001, 1 and 1,000
    - {state_precision: 2.0e+6, obs_precision: 1.0e+6}
    - {state_precision: 2, obs_precision: 1}
    - {state_precision: 2.0e-6, obs_precision: 1.0e-6}
methods:
  - method: smc2-fw
quick:
  sweep.data.length: [40]
  methods.smc2-fw: {theta_particles: 100, particles: 50, window_length: 25}
