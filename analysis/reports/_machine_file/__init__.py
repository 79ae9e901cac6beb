"""What is printed for a machine: its file, and its QR label."""
