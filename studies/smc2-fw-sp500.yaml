# Zhou and Jasra, section 4.2: Levy-driven volatility of the S&P 500, and the prediction of its variance.
name: smc2-fw-sp500
seed: 1
replications: 20
model: levy-volatility
data:
  name: sp500-2010-2014
  column: adj_close
  transform: [log-returns, standardize]
reference: smc2
record: {every: 5}
methods: # 1,000 x 1,000 particles each
  - method: smc2
    default_priors: fixed
    blocks: &blocks [[kappa, delta], [gamma], [lambda]]
  - method: smc2-fw
    label: kde
    default_priors: fixed
    bridge: kde
    bandwidth: 0.01
    window_length: 200
    blocks: *blocks
  # In place of the paper's parallel filter, which needs a transition density.
  - method: smc2-fw
    label: shrinkage
    default_priors: fixed
    window_length: 200
    blocks: *blocks
quick:
  replications: 2
  data.length: 60
  methods.*.theta_particles: 40
  methods.*.particles: 20
  methods.*.blocks: null
  methods.kde.window_length: 20
  methods.shrinkage.window_length: 20
