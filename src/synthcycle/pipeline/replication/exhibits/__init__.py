"""The tables and captions that the replication paper and its report share."""
