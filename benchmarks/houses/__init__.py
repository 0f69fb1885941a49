"""House specifications in prose, and a judge of the maps that are made from them."""
