# The audit: em, psaem, pimh-saem and if2 at their defaults on the local level model, against the exact maximum.
name: audit-batch-level
seed: 1
replications: 1
model: local-level
model_options: {initial: diffuse}
reference: exact
record: []
sweep:
  data.length: [100, 300]
  parameters: # the data on scales of 0.001, 1 and 1,000
    - {state_precision: 4e6, obs_precision: 1e6}
    - {state_precision: 4, obs_precision: 1}
    - {state_precision: 4e-6, obs_precision: 1e-6}
methods:
  - {method: em, std_errors: true}
  - {method: psaem, std_errors: true}
  - {method: pimh-saem, std_errors: true}
  - {method: if2, std_errors: true}
quick: {data.length: 100, methods.*.iterations: 100}
