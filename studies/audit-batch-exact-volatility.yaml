# The audit: exact-mle at its defaults on the volatility model, against many more starts.
name: audit-batch-exact-volatility
seed: 1
replications: 2
model: stochastic-volatility
sweep:
  data.length: [100, 1000]
  parameters: # the data on scales of 0.001, 1 and 1,000
    - {phi: 0.97, state_var: 0.05, obs_var: 0.6e-6}
    - {phi: 0.97, state_var: 0.05, obs_var: 0.6}
    - {phi: 0.97, state_var: 0.05, obs_var: 0.6e6}
methods:
  - {method: exact-mle, reference: many-starts}
  - {method: exact-mle, label: many-starts, starts: 100}
quick: {replications: 1, data.length: 100}
