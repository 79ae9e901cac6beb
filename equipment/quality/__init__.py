"""What is doubtful in a plant's record, and the tools that mend it."""
