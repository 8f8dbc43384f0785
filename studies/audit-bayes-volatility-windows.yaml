# The audit: smc2-fw at its defaults on stochastic-volatility, against the exact posterior.
name: audit-bayes-volatility-windows
seed: 1
replications: 1
model: stochastic-volatility
reference: exact
record: []
sweep:
  data.length: [40, 600] # the first bridge comes after 500
  parameters: # the data on scales 0.001, 1 and 1,000
    - {phi: 0.95, state_var: 0.1, obs_var: 6.0e-7}
    - {phi: 0.95, state_var: 0.1, obs_var: 0.6}
    - {phi: 0.95, state_var: 0.1, obs_var: 6.0e+5}
methods:
  - {method: smc2-fw, estimate: [obs_var]}
quick:
  sweep.data.length: [40]
  methods.smc2-fw: {theta_particles: 100, particles: 50, window_length: 25}
