"""From a labelled panel to a `Fit`."""
