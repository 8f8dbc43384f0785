name: study
replications: 12
reference: {x: 0}
methods:
  - method: toy
    sweep:
      sd: [1, 2]
