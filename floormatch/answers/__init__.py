"""Each question answered as the JSON object that its command prints, in the market's names."""
