"""First passage of a Gaussian vector process out of a safe set that random variables shape.

The equations are those of Madsen and Moghtaderi-Zadeh, "Reliability of Plates Under Combined Loading".
"""

__all__: list[str] = []
