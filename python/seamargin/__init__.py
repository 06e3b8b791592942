"""How likely a marine structure is to collapse, and how."""
