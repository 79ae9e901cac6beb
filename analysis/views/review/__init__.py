"""The review's page, and the saving of its report."""
