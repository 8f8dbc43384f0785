# The audit: the online methods at their defaults on the local level model, against the exact maximum.
name: audit-online-level
seed: 1
replications: 5
model: local-level
model_options: {initial: diffuse}
reference: exact
record: [10000]
sweep:
  data.length: [500, 10000]
  parameters: # the data on scales of 0.001, 1 and 1,000
    - {state_precision: 4e6, obs_precision: 1e6}
    - {state_precision: 4, obs_precision: 1}
    - {state_precision: 4e-6, obs_precision: 1e-6}
methods:
  - {method: boem, std_errors: true}
  - {method: online-em, std_errors: true}
  - {method: rml, std_errors: true}
quick: {replications: 1, data.length: 500}
