# The audit: the online methods at their defaults on the volatility model, against the exact maximum.
name: audit-online-volatility
seed: 1
replications: 5
model: stochastic-volatility
reference: exact
record: [10000]
sweep:
  data.length: [500, 10000]
  parameters: # the data on scales of 0.001, 1 and 1,000
    - {phi: 0.97, state_var: 0.05, obs_var: 0.6e-6}
    - {phi: 0.97, state_var: 0.05, obs_var: 0.6}
    - {phi: 0.97, state_var: 0.05, obs_var: 0.6e6}
methods:
  - {method: boem, std_errors: true}
  - {method: online-em, std_errors: true}
  - {method: rml, std_errors: true}
quick: {replications: 1, data.length: 500}
