"""Sequential patterns and rules, kept exact and up to date inside PostgreSQL."""
