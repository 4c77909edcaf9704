"""One vehicle collects a shipment and then delivers it, on one trip."""
