"""The public classes: they check arguments, open the transaction and call the store."""
