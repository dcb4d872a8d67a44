"""How the pages look and read: templates, style, script, and the spelling of settings."""
