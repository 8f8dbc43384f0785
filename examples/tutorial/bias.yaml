model: ricker.ssm
parameters: {r: 45, sigma: 0.3, phi: 10}
replications: 20
data: {length: 25}
sweep:
  data.length: [25, 100]
methods:
  - {method: if2, particles: 500, starts: 2}
