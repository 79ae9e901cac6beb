"""Fault tree analysis, exact for coherent trees. No numpy here, so a solver starts fast."""
