"""The sea, and the loads that it puts on structures."""

from seamargin.sea.storm import MarineGrowth, Storm, Wind

__all__ = ["MarineGrowth", "Storm", "Wind"]
