# The audit: smc2-fw at its defaults on gaussian-hmm, against the exact posterior.
name: audit-bayes-hmm-windows
seed: 1
replications: 1
model: gaussian-hmm
reference: exact
record: []
sweep:
  data.length: [40, 600] # the first bridge comes after 500
  parameters: # the data on scales 0.001, 1 and 1,000
    - {levels: [-0.001, 0.001], obs_var: 9.0e-8, transition: &moves [[0.8, 0.2], [0.2, 0.8]]}
    - {levels: [-1, 1], obs_var: 0.09, transition: *moves}
    - {levels: [-1000, 1000], obs_var: 9.0e+4, transition: *moves}
methods:
  - {method: smc2-fw, estimate: [levels, obs_var]}
quick:
  sweep.data.length: [40]
  methods.smc2-fw: {theta_particles: 100, particles: 50, window_length: 25}
