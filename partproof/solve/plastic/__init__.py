"""Von Mises plasticity at the points of the elements."""
