"""What the figures or words in a matrix mean: `with_scale` adds that to a `Reading`."""
