# The audit: pmmh, particle-gibbs and smc2 at their defaults on stochastic-volatility, against the exact posterior.
name: audit-bayes-volatility
seed: 1
replications: 1
model: stochastic-volatility
reference: exact
record: []
sweep:
  data.length: [40, 150]
  parameters: # the data on scales 0.001, 1 and 1,000
    - {phi: 0.95, state_var: 0.1, obs_var: 6.0e-7}
    - {phi: 0.95, state_var: 0.1, obs_var: 0.6}
    - {phi: 0.95, state_var: 0.1, obs_var: 6.0e+5}
methods:
  - {method: pmmh, estimate: [state_var]}
  - {method: particle-gibbs, estimate: [state_var]}
  - {method: smc2, estimate: [state_var]}
quick:
  sweep.data.length: [40]
  methods.pmmh: {iterations: 500, particles: 50}
  methods.particle-gibbs.iterations: 500
  methods.smc2: {theta_particles: 100, particles: 50}
