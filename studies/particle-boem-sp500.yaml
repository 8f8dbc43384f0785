# Particle Block Online EM on daily S&P 500 returns, measured from the exact maximiser.
name: particle-boem-sp500
seed: 1
replications: 50
model: stochastic-volatility
data:
  name: sp500-2010-2014
  column: adj_close
  transform: [percent-log-returns, demean]
reference: exact
methods:
  - method: boem
    label: p-boem
    beginning: literal
    block_scale: 10
    sweep:
      block_exponent: [1.1, 1.5]
      particles: [50, 500]
quick: {replications: 4}
