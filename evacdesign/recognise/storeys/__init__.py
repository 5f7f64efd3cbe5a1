"""Make one building of the floors that were read: order and name them, align them, and join them by their stairs."""

from evacdesign.recognise.storeys.link import link_storeys
from evacdesign.recognise.storeys.order import PlanTitle, ReadStorey, Storey, order_storeys, share_out

__all__ = ["PlanTitle", "ReadStorey", "Storey", "link_storeys", "order_storeys", "share_out"]
