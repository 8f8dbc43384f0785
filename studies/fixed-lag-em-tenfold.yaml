# Olsson, Cappé, Douc and Moulines, Table 1, row 2: the series of fixed-lag-em, with ten times the particles.
name: fixed-lag-em-tenfold
seed: 1
replications: 50
model: stochastic-volatility
model_options: {initial: diffuse}
parameters: {phi: 0.975, state_var: 0.0256, obs_var: 0.3969} # sigma = 0.16, beta = 0.63
reference: exact
data: {length: 5000, fixed: true}
methods: # the text gives no start, so it comes from the data
  - method: em
    label: path-tenfold
    smoother: path
    filter: guided
    iterations: 250
    grow_after: 150
    particles: 1000
    final_particles: 16000
quick:
  replications: 3
  data.length: 300
  methods.path-tenfold.iterations: 25
  methods.path-tenfold.grow_after: 15
