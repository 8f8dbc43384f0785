# Lindholm and Lindsten, PSAEM, Figure 3: source separation, with the beta prior learned or fixed.
# The mixture is simulated. docs/reproductions/empirical-bayes.md runs the same study on speech.
name: psaem-factorial-sources
seed: 1
replications: 10
model: factorial-sources
parameters: {beta0: 30, beta1: 1, obs_var: 0.1}
data: {length: 1085}
methods:
  - method: empirical-bayes
    label: fixed
    learn: false
    iterations: 1500
    warm_up: 500
    particles: 300
    start: {beta0: 2, beta1: 0.1}
  - method: empirical-bayes
    label: psaem
    statistics: sampled # as in Algorithm 9
    iterations: 1500
    warm_up: 500
    particles: 300
    start: {beta0: 2, beta1: 0.1}
quick:
  replications: 2
  data.length: 300
  methods.fixed.iterations: 200
  methods.fixed.warm_up: 80
  methods.psaem.iterations: 200
  methods.psaem.warm_up: 80
