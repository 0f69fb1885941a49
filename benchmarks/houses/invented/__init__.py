"""Small invented maps with the fields and values of the real data."""
