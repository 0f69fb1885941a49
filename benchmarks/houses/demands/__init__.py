"""The demands of each specification, with a check for each."""
