"""What a map can be checked for, whatever the house."""
