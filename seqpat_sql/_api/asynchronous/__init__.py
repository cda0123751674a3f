"""The API, awaited. Each call is the ordinary one, run in a thread."""
