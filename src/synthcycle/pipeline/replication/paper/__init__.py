"""What the replication paper says: its values, its findings and the end of a run."""
