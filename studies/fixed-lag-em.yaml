# Olsson, Cappé, Douc and Moulines, Figures 5.5 and 5.6 and Table 1: Monte Carlo EM on one series.
name: fixed-lag-em
seed: 1
replications: 50
model: stochastic-volatility
model_options: {initial: diffuse}
parameters: {phi: 0.975, state_var: 0.0256, obs_var: 0.3969} # sigma = 0.16, beta = 0.63
reference: exact
data: {length: 5000, fixed: true}
methods: # the text gives no start, so it comes from the data
  - method: em
    label: path
    smoother: path
    filter: guided
    iterations: 250
    grow_after: 150
    particles: 100
    final_particles: 1600
  - method: em
    label: fixed-lag
    smoother: fixed-lag
    lag: 40
    filter: guided
    iterations: 250
    grow_after: 150
    particles: 100
    final_particles: 1600
quick:
  replications: 3
  data.length: 300
  methods.path.iterations: 25
  methods.path.grow_after: 15
  methods.fixed-lag.iterations: 25
  methods.fixed-lag.grow_after: 15
