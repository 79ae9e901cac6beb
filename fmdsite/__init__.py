"""The site: settings, URLs, accounts, the server and the `fmd` command."""
