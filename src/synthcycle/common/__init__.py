"""What every layer uses: text, files, names, advice and progress."""
