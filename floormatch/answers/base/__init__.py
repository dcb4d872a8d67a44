"""What every answer is made of, and the schemas that derive from it."""
