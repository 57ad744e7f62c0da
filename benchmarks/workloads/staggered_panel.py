"""Write a long file in which the first units are treated, from ten dates in turn."""

import sys

import numpy as np

from benchmarks.workloads.panel import make

if __name__ == "__main__":
    treated, units, years = map(int, sys.argv[1:4])
    panel, last_pre = make(units, years)
    starts = np.where(np.arange(units) < treated, last_pre + 1 - np.arange(units) % 10, np.inf)
    long = panel.rename_axis(columns="unit").stack().to_frame("y")
    long["treated"] = (panel.index.to_numpy()[:, None] >= starts).ravel().astype(int)
    long.to_csv(sys.argv[4])
