"""The horse race: every method on real panels, at dates when nothing was done."""
