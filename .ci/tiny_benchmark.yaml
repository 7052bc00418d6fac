# The target benchmark at a size that only shows that it runs.
benchmark:
  seeds: 1
  scenes: [uo-100-180-180, seq_hotel]
  jupedsim: [jupedsim.warp_driver]
  fit: {powerlaw: [k], helbing: null, moussaid: null, least_effort: null, headway: null}
  evaluations: 6
