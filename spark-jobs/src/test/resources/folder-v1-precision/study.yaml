name: old
model: linear-gaussian
parameters: {phi: 0.5, state_var: 1, obs_var: 1}
data: {length: 3}
record: []
methods:
  - {method: filter, particles: 50}
precision:
  measure: mean
  quantities: [loglik]
  target_mcse: 0.25
  max_replications: 500
