"""What one header, cell or name says, whatever table it stands in."""
