# SPDX-License-Identifier: GPL-2.0
"""Hold the kinds of array that numerical programs do, each of about 2 MiB."""

import importlib
import sys

# Imported by name, so that checking this file's types does not need NumPy.
np = importlib.import_module("numpy")
rng = np.random.default_rng(1)
N = 1 << 18
ramp = np.arange(4 * N)

arrays = {
    "measurements": rng.normal(20, 3, N),
    "prices": np.round(100 + np.cumsum(rng.normal(0, 0.05, N)), 2),
    "counts as floats": rng.poisson(40, N).astype(np.float64),
    "smooth field": np.sin(ramp[:N] / 900) * np.exp(-ramp[:N] / N),
    "weights": rng.normal(0, 0.02, 2 * N).astype(np.float32),
    "sparse": np.where(rng.random(N) < 0.05, rng.random(N), 0),
    "labels": rng.zipf(1.5, N) % 50000,
    "permutation": rng.permutation(N),
    "timestamps": 1700000000000 + np.cumsum(rng.integers(1, 2000, N)),
    "row offsets": np.cumsum(rng.poisson(6, 2 * N)).astype(np.int32),
    "audio": (6000 * np.sin(ramp / 17) * np.sin(ramp / 5000) +
              rng.normal(0, 60, 4 * N)).astype(np.int16),
    "flags": rng.random(4 * N) < 0.2,
}

print("ready", flush=True)
sys.stdin.read()
