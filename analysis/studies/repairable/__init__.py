"""Questions about the order of one machine's failures. Each module answers one."""
