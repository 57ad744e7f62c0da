"""What `make release` commits for readers who do not run the pipeline."""
