"""Reports: sections turn studies into a frozen snapshot, and renderers turn that into files."""
