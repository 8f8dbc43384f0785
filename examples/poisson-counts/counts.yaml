# Three estimators of the example model, on the same simulated counts.
name: counts
seed: 1
replications: 4
model: poisson-counts
parameters: {phi: 0.8, state_var: 0.2, rate: 5}
data: {length: 1000}
reference: truth
methods:
  - method: boem
    smoother: fixed-lag
    particles: 200
  - method: psaem
    particles: 10
    iterations: 200
  - method: smc2-fw
    theta_particles: 100
    particles: 100
    window_length: 100
    priors:
      phi: {uniform: {lower: 0, upper: 1}}
      state_var: {exponential: {rate: 2}}
      rate: {gamma: {shape: 2, rate: 0.4}}
