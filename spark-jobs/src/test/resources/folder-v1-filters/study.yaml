name: filters
replications: 3
model: linear-gaussian
parameters: {phi: 0.8, state_var: 0.6, obs_var: 1}
data: {length: 60}
record: [30]
methods:
  - {method: filter, particles: 50}
  - {method: filter, label: filter-measured, particles: 20, reference: exact}
  - {method: boem, smoother: exact}
  - {method: boem, label: boem-measured, smoother: exact, block_exponent: 1.5, reference: exact}
