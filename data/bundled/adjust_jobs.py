"""Write us_sector_jobs_adjusted.csv next to this script, from us_sector_jobs.csv."""

from pathlib import Path

import numpy as np
import pandas as pd
from statsmodels.tsa.seasonal import STL

HERE = Path(__file__).parent

jobs = pd.read_csv(HERE / "us_sector_jobs.csv", index_col="quarter")
seasons = np.log(jobs).apply(lambda logs: STL(logs.to_numpy(), period=4).fit().seasonal)
(jobs / np.exp(seasons)).round(1).to_csv(HERE / "us_sector_jobs_adjusted.csv")
