# The audit: em, psaem, pimh-saem and if2 at their defaults on the linear Gaussian model, against the exact maximum.
name: audit-batch-linear
seed: 1
replications: 1
model: linear-gaussian
reference: exact
record: []
sweep:
  data.length: [100, 300]
  parameters: # the data on scales of 0.001, 1 and 1,000
    - {phi: 0.9, state_var: 0.6e-6, obs_var: 1e-6}
    - {phi: 0.9, state_var: 0.6, obs_var: 1}
    - {phi: 0.9, state_var: 0.6e6, obs_var: 1e6}
methods:
  - {method: em, std_errors: true}
  - {method: psaem, std_errors: true}
  - {method: pimh-saem, std_errors: true}
  - {method: if2, std_errors: true}
quick: {data.length: 100, methods.*.iterations: 100}
