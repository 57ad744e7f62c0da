"""Write us_state_income.csv and fertility.csv next to this script. Needs the package libpysal."""

from importlib.metadata import distribution
from pathlib import Path

import pandas as pd
from statsmodels.datasets import fertility

HERE = Path(__file__).parent

states = distribution("libpysal").locate_file("libpysal/examples/us_income/usjoin.csv")
income = pd.read_csv(str(states), index_col="Name").drop(columns="STATE_FIPS").sort_index().T
income.rename_axis("year").to_csv(HERE / "us_state_income.csv")

rich = pd.read_csv(HERE / "pwt91_consumption.csv", index_col="year").columns
rates = fertility.load_pandas().data.set_index("Country Name").rename({"Korea, Rep.": "Korea"})
complete = rates.loc[rich, "1960":"2011"].dropna().T
complete.rename_axis("year").to_csv(HERE / "fertility.csv", float_format="%.4g")
