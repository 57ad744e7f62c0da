"""A study as the replication reports it: SBC beside the other methods, under both conventions."""
