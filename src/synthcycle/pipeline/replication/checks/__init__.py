"""Why our numbers, the printed ones and those of the authors' code agree or differ."""
