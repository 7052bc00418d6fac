"""Read files into checked tables of positions, and derive velocities from those.

`reading` has the public functions, and leads through these stages in order:

1. `source` finds, unpacks and decodes the files.
2. A module of `formats` makes each a `parsing.batches.Table`. `parsing` chooses its columns and
   rows, the same way for every format, and returns a `recording.RawRecording`.
3. `scenes` splits recordings by scene, and joins the files that make one scene.
4. `tidying.steps` turns each scene into `table.Trajectories`, in metres at a constant frame rate.
5. `tidying.plausibility` checks that these look like people on one floor, and warns if not.

`kinematics` smooths such a table with the filter in `filtering`, and differentiates it.
`writing` saves it.
"""
