"""Looking for a block, from the cheapest search to the exact one."""
