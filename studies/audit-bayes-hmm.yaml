# The audit: pmmh, particle-gibbs and smc2 at their defaults on gaussian-hmm, against the exact posterior.
name: audit-bayes-hmm
seed: 1
replications: 1
model: gaussian-hmm
reference: exact
record: []
sweep:
  data.length: [40, 150]
  parameters: # the data on scales 0.001, 1 and 1,000
    - {levels: [-0.001, 0.001], obs_var: 9.0e-8, transition: &moves [[0.8, 0.2], [0.2, 0.8]]}
    - {levels: [-1, 1], obs_var: 0.09, transition: *moves}
    - {levels: [-1000, 1000], obs_var: 9.0e+4, transition: *moves}
methods:
  - {method: pmmh, estimate: [levels, obs_var]}
  - {method: particle-gibbs, estimate: [levels, obs_var]}
  - {method: smc2, estimate: [levels, obs_var]}
quick:
  sweep.data.length: [40]
  methods.pmmh: {iterations: 500, particles: 50}
  methods.particle-gibbs.iterations: 500
  methods.smc2: {theta_particles: 100, particles: 50}
