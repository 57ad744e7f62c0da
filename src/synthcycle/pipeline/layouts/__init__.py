"""What is said of a result table, and the tables of any study. The Snakefile reads these."""
