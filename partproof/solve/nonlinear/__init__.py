"""A load path through contact, large deflection and plasticity, by Newton's method."""
