"""Turn the recording of one scene into the checked table. Start at `steps.tidy`.

It calls `rows`, `timing` (with `rates` and `resampling`), `scale`, `continuity`, `oddities` and
`plausibility`, in this order.
"""
