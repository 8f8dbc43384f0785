# The audit: exact-mle at its defaults on the local level model, against many more starts.
name: audit-batch-exact-level
seed: 1
replications: 20
model: local-level
model_options: {initial: diffuse}
sweep:
  data.length: [100, 2000]
  parameters: # the data on scales of 0.001, 1 and 1,000
    - {state_precision: 4e6, obs_precision: 1e6}
    - {state_precision: 4, obs_precision: 1}
    - {state_precision: 4e-6, obs_precision: 1e-6}
methods:
  - {method: exact-mle, reference: many-starts}
  - {method: exact-mle, label: many-starts, starts: 200}
quick: {replications: 1, data.length: 100}
