# The audit: exact-mle at its defaults on the linear Gaussian model, against many more starts.
name: audit-batch-exact-linear
seed: 1
replications: 20
model: linear-gaussian
sweep:
  data.length: [100, 2000]
  parameters: # the data on scales of 0.001, 1 and 1,000
    - {phi: 0.9, state_var: 0.6e-6, obs_var: 1e-6}
    - {phi: 0.9, state_var: 0.6, obs_var: 1}
    - {phi: 0.9, state_var: 0.6e6, obs_var: 1e6}
methods:
  - {method: exact-mle, reference: many-starts}
  - {method: exact-mle, label: many-starts, starts: 200}
quick: {replications: 1, data.length: 100}
