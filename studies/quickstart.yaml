# Particle Block Online EM on simulated returns: what do faster-growing blocks and more particles buy?
name: quickstart
seed: 1
replications: 20
model: stochastic-volatility
parameters: {phi: 0.95, state_var: 0.1, obs_var: 0.6}
data: {length: 20000}
reference: truth
methods:
  - method: boem
    label: p-boem
    smoother: forward
    start: {phi: 0.8, state_var: 0.3, obs_var: 1}
    sweep:
      block_exponent: [1.1, 1.5, 2]
      particles: [25, 200]
quick: {replications: 4, data.length: 2000}
