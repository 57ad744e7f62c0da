"""All that knows the paper of Shi, Xi and Xie. Nothing else in the package imports it."""
