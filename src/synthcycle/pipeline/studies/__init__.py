"""Any study, by its own method: from its panel to its tables, its page and its paper."""
