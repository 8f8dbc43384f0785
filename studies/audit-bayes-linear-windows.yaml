# The audit: smc2-fw at its defaults on linear-gaussian, against the exact posterior.
name: audit-bayes-linear-windows
seed: 1
replications: 1
model: linear-gaussian
reference: exact
record: []
sweep:
  data.length: [40, 600] # the first bridge comes after 500
  parameters: # the data on scales 0.001, 1 and 1,000
    - {phi: 0.9, state_var: 6.0e-7, obs_var: 1.0e-6}
    - {phi: 0.9, state_var: 0.6, obs_var: 1}
    - {phi: 0.9, state_var: 6.0e+5, obs_var: 1.0e+6}
methods:
  - method: smc2-fw
quick:
  sweep.data.length: [40]
  methods.smc2-fw: {theta_particles: 100, particles: 50, window_length: 25}
