"""The pipeline's figures. They read result tables and never estimate."""
