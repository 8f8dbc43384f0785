name: mle
replications: 2
model: linear-gaussian
parameters: {phi: 0.8, state_var: 0.6, obs_var: 1}
data: {length: 60}
record: [60]
methods:
  - {method: exact-mle}
  - {method: filter, particles: 50}
