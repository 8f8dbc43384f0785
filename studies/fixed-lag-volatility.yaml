# Olsson, Cappé, Douc and Moulines, Figure 5.4: bias and variance by lag in the volatility model.
name: fixed-lag-volatility
seed: 1
replications: 200
model: stochastic-volatility
model_options: {initial: diffuse}
parameters: {phi: 0.975, state_var: 0.0256, obs_var: 0.3969} # sigma = 0.16, beta = 0.63
reference: exact
data: {length: 10000, fixed: true}
record: [100, 1000]
methods:
  - method: smooth
    label: fixed-lag
    smoother: fixed-lag
    filter: guided
    particles: 1000
    sweep:
      lag: [2, 4, 8, 16, 32, 64]
  - method: smooth
    label: path
    smoother: path
    filter: guided
    particles: 1000
quick: {replications: 6, data.length: 1000, record: [100]}
