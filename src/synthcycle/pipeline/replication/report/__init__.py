"""The report of the replication: one HTML page, with an explorer of the studies."""
