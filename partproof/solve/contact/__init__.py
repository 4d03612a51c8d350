"""What touches: rigid shapes and other solids, by dual mortar, and bolts that are not drawn."""
