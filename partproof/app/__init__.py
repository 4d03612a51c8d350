"""The page of `partproof open`. It edits a model file and shows results; it decides nothing."""
