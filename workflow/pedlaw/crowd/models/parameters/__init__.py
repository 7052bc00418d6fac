"""Each model's `Parameters`, apart from its kernels, so that checking settings needs no numba."""
