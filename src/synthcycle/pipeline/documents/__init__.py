"""Any document: the table model, strict templates, LaTeX and typesetting."""
