"""Pictures of axiwave's results."""
