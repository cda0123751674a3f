"""From the rows of any table to ordered sequences."""
