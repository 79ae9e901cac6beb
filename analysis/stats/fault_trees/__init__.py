"""Coherent fault trees, solved exactly. Nothing here imports numpy: a solver starts fast."""
