# The target benchmark at a size that only shows that it runs.
benchmark:
  seeds: 1
  suites: [version1, unseen]
  scenes: [uo-100-180-180, seq_hotel, circle-5m-32]
  jupedsim: []
  fit: {powerlaw: [k], helbing: null, moussaid: null, least_effort: null, headway: null}
  evaluations: 6
