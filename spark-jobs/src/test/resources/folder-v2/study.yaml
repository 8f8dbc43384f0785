name: study
replications: 3
methods:
  - method: evolving
    sweep:
      kind: [sound, flawed]
