# Particle Block Online EM on an AR(1) signal in noise: what do faster-growing blocks and more particles buy?
name: quickstart
seed: 1
replications: 20
model: linear-gaussian
parameters: {phi: 0.9, state_var: 0.6, obs_var: 1}
data: {length: 20000}
reference: truth
methods:
  - method: boem
    label: p-boem
    smoother: forward
    sweep:
      block_exponent: [1.2, 1.5]
      particles: [50, 200]
quick: {replications: 4, data.length: 5000}
