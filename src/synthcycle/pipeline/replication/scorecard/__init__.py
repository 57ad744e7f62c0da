"""The paper's checkable claims, each with a criterion and a verdict that the results decide."""
