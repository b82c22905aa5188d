"""Times a solve in Python and in C++ by turns, and counts the cores that a sweep keeps busy."""

import os
import statistics
import subprocess
import sys
import time

import numpy as np

import mfg_explorer as mfg

with subprocess.Popen(sys.argv[1], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as cpp:
    for name in ("paper-1", "seasonal", "merit-order", "cars-and-batteries"):
        model = mfg.PriceModel.load(name)
        pairs = []
        for _ in range(31):
            print(name, file=cpp.stdin, flush=True)
            native = float(cpp.stdout.readline())
            start = time.perf_counter()
            assert len(model.solve().price) > 0
            pairs.append((native, time.perf_counter() - start))
        ratio = statistics.median(ours / theirs for theirs, ours in pairs)
        print(f"{name}: {1000 * min(pairs)[0]:.1f} ms in C++, and {ratio:.3f} times that in Python")

start, busy = time.perf_counter(), time.process_time()
mfg.PriceModel.load("merit-order").sweep(sun=np.linspace(0, 0.8, 10), gas=np.linspace(50, 150, 10))
cores = (time.process_time() - busy) / (time.perf_counter() - start)
print(f"A sweep keeps {cores:.2f} of {os.cpu_count()} cores busy")
