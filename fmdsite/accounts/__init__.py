"""Who may sign in, and what they may do in each plant."""
